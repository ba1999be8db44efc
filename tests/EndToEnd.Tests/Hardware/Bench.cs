using System.Device.Gpio;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.EndToEnd.Tests.Hardware;

/// <summary>One scenario's set-up: a station, the simulators on their cables, and the binary, which sees only its configuration and its ports.</summary>
internal sealed class Bench : IAsyncDisposable
{
    public const string Name = "unit1";

    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    // A rig has one set of ports and pins.
    private static readonly SemaphoreSlim Turns = new(
        Rig.Named is { Cables: not null } or { Pins: not null } ? 1 : int.MaxValue
    );

    private readonly Stopwatch _elapsed = Stopwatch.StartNew();
    private readonly CancellationTokenSource _stop = new();
    private readonly Stack<IDisposable> _parts = [];
    private readonly string[] _command;
    private readonly StationHost _host;
    private Task _gateway = Task.CompletedTask;
    private int _cables;

    private Bench(string binary, Scratch files, StationHost host)
    {
        _command = Rig.Command(binary);
        Files = files;
        _host = host;
        var key = DeviceKey.Generate();
        key.Save(files["device.key"]);
        Station.Enrol(Name, key);
        files.Write("sea.chlpack", TestSea.PackBytes);
        files.Write("eco.dev", EcoSimulator.DevFile);
    }

    public Scratch Files { get; }

    public GroundStation Station => _host.Station;

    public LoggedReading[] Readings => Station.Readings(Name);

    public Status? Status => Station.Device(Name).Status;

    public IReadOnlyList<DecisionReport> Decisions => Station.Decisions(Name);

    public string MqttTable => $"[link]\nkind = \"mqtt\"\nbroker = \"{_host.Broker}\"\n";

    public static async Task<Bench> StartAsync(string binary = "x64")
    {
        await Turns.WaitAsync();
        var files = new Scratch();
        return new(binary, files, await StationHost.StartAsync(new(files["station"]), NullLogger.Instance));
    }

    /// <summary>The time at sea. It is not this computer's, so a reading that was dated by the board's own clock stands out.</summary>
    public DateTimeOffset Now() => Priors.Start.AddDays(1) + _elapsed.Elapsed;

    public Cable Cable(int baud)
    {
        int number = _cables++;
        return Keep(
            new Cable(
                Files[$"port{number}"],
                baud,
                Rig.Named?.Cables?[number] is [string near, string far] ? (near, far) : null
            )
        );
    }

    public T Keep<T>(T part)
        where T : IDisposable
    {
        _parts.Push(part);
        (part as Simulator)?.Start();
        return part;
    }

    public BoardSimulator Board()
    {
        if (Rig.Named?.Pins is not { } loops)
        {
            return Keep(new BoardSimulator(null));
        }

        GpioController pins = Keep(new GpioController());
        Dictionary<int, GpioPin> inputs = loops.ToDictionary(
            loop => loop.Key,
            loop => pins.OpenPin(loop.Value, PinMode.InputPullDown)
        );
        return Keep(new BoardSimulator(pin => inputs[pin].Read() == PinValue.High));
    }

    /// <summary>A modem with the real gateway behind it, and the [link] table that uses it.</summary>
    public (ModemSimulator Modem, string Table) Modem(Func<bool>? isPowered = null)
    {
        string up = Directory.CreateDirectory(Files["up"]).FullName;
        string down = Directory.CreateDirectory(Files["down"]).FullName;
        string[] arguments =
        [
            "gateway",
            "--inbox",
            up,
            "--outbox",
            down,
            "--mqtt",
            $"{_host.Broker}",
            "--device",
            $"{Name}={ModemSimulator.Imei}",
        ];
        _gateway = Shell.RunAsync(Ground.Program.Commands(), arguments, TextWriter.Null, TextWriter.Null, _stop.Token);
        Cable cable = Cable(19200);
        return (
            Keep(new ModemSimulator(cable, up, down, isPowered)),
            $"[link]\nkind = \"sbd\"\nport = \"{cable.Port}\"\nretry_after = \"0.1s\"\n"
        );
    }

    public string Configure(string tables) =>
        Files.Write("device.toml", $"name = \"{Name}\"\ndata = \"data\"\npack = \"sea.chlpack\"\n{tables}");

    public RunningDevice Start(params string[] arguments) => Keep(new RunningDevice(_command, arguments));

    public RunningDevice Run(params string[] options) => Start(["run", "--config", Files["device.toml"], .. options]);

    public void Order(OperatorCommand command) =>
        Station.Issue(Name, command with { Expires = DateTimeOffset.UtcNow.AddDays(1) }, "test");

    public void Order(CommandKind kind) => Order(new OperatorCommand(kind, default));

    public bool Alerted(AlertKind kind) => Station.Alerts().Any(alert => alert.Alarm.Kind == kind);

    public async Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(25))
        {
            Assert.True(
                waited.Elapsed < Patience,
                $"never: {text}\n{string.Join("\n--\n", _parts.OfType<RunningDevice>().Select(device => device.Log))}"
            );
        }
    }

    /// <summary>Waits for the station to hold this many more readings, each of which is a whole waking.</summary>
    public Task WakingsAsync(int count)
    {
        int wanted = Readings.Length + count;
        return UntilAsync(() => Readings.Length >= wanted);
    }

    public async ValueTask DisposeAsync()
    {
        List<Exception> complaints = [];
        while (_parts.TryPop(out IDisposable? part))
        {
            complaints.AddRange(Record.Exception(part.Dispose) is { } complaint ? [complaint] : []);
        }

        await _stop.CancelAsync();
        await _gateway;
        await _host.DisposeAsync();
        _stop.Dispose();
        Files.Dispose();
        Turns.Release();
        Assert.Empty(complaints);
    }
}
