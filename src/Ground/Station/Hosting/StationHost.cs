using System.Net;
using System.Threading.Channels;
using ChlEdge.Ground.Station.Brokers;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Delivery;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Hosting;

/// <summary>A station that is running: its folder, its broker, and the socket for other chledge commands.</summary>
internal sealed class StationHost : IAsyncDisposable
{
    // Whatever has come during one commit shares the next, so the disk's pace does not limit the stream's.
    private const int MostInOneCommit = 512;
    private const int MostWaiting = 16_384;

    // A longer gap between two ticks means that the machine slept, or that its clock was put forward.
    private static readonly TimeSpan LongestTickGap = TimeSpan.FromMinutes(2);

    private readonly Channel<Publication> _received = Channel.CreateBounded<Publication>(MostWaiting);
    private readonly Channel<Func<IBroker, Task>> _outgoing = Channel.CreateBounded<Func<IBroker, Task>>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly CancellationTokenSource _stop = new();
    private readonly FolderDisk _disk;
    private readonly ILogger _log;
    private IBroker? _broker;
    private LocalControlServer? _controlServer;
    private Task[] _work = [];

    private StationHost(StationOptions options, ILogger log)
    {
        Options = options;
        _log = log;
        _disk = new(options.Folder);
        try
        {
            Station = new(_disk, options.Clock, log);
        }
        catch
        {
            _disk.Dispose();
            throw;
        }

        Station.Sending += message => _outgoing.Writer.TryWrite(broker => broker.PublishAsync(message));
        Station.Changed += change =>
            _outgoing.Writer.TryWrite(broker =>
                JsonTopics.Publish(change) is { } message ? broker.PublishAsync(message) : Task.CompletedTask
            );
        Station.KeyChanged += device => _outgoing.Writer.TryWrite(broker => broker.DisconnectAsync(device));
    }

    public StationOptions Options { get; }

    public GroundStation Station { get; }

    /// <summary>Whether devices can be heard. An outside broker may be away.</summary>
    public bool IsListening => _broker!.IsConnected;

    /// <summary>Where devices find it.</summary>
    public BrokerAddress Broker => _broker!.Address;

    public static async Task<StationHost> StartAsync(
        StationOptions options,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        var host = new StationHost(options, log);
        try
        {
            await host.StartAsync(cancel);
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        _received.Writer.TryComplete();
        await Task.WhenAll(_work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (_controlServer?.DisposeAsync() ?? default);
        await (_broker?.DisposeAsync() ?? default);
        Station.Dispose();
        _disk.Dispose();
        _stop.Dispose();
    }

    private async Task StartAsync(CancellationToken cancel)
    {
        if (Station.Problem is { } problem)
        {
            throw new JobException($"{Options.Folder} cannot be written: {problem}");
        }

        _broker = await StartBrokerAsync(cancel);
        Station.StartListening();
        _controlServer = new(Station, Options.Folder);
        _work =
        [
            Task.Run(StoreAsync, CancellationToken.None),
            Task.Run(PublishAsync, CancellationToken.None),
            Task.Run(TickAsync, CancellationToken.None),
        ];
    }

    private Task<IBroker> StartBrokerAsync(CancellationToken cancel)
    {
        ValueTask Receive(Publication message) => _received.Writer.WriteAsync(message, CancellationToken.None);
        if (Options.Broker is { } address)
        {
            string? password = Options.BrokerPasswordFile is { } file ? SecretFile.Read(file) : null;
            return ExternalBroker.ConnectAsync(address, Options.BrokerUser, password, Receive, _log, cancel);
        }

        var access = new BrokerAccess(Station.KeyOf, Options.Folder, IPAddress.IsLoopback(Options.Mqtt.Address));
        return EmbeddedBroker.StartAsync(Options.Mqtt, Options.Certificate, access, Receive);
    }

    private async Task StoreAsync()
    {
        while (await _received.Reader.WaitToReadAsync(_stop.Token))
        {
            List<Publication> batch = [];
            while (batch.Count < MostInOneCommit && _received.Reader.TryRead(out Publication message))
            {
                batch.Add(message);
            }

            await Guarded(() => Station.Receive(batch));
        }
    }

    private async Task PublishAsync()
    {
        await foreach (Func<IBroker, Task> publish in _outgoing.Reader.ReadAllAsync(_stop.Token))
        {
            await Guarded(() => publish(_broker!));
        }
    }

    private async Task TickAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        DateTime lastTick = DateTime.UtcNow;
        while (await timer.WaitForNextTickAsync(_stop.Token))
        {
            if (!_broker!.IsConnected || DateTime.UtcNow - lastTick > LongestTickGap)
            {
                await Guarded(Station.StartListening);
            }

            lastTick = DateTime.UtcNow;
            await Guarded(Station.Tick);
        }
    }

    private Task Guarded(Action step) =>
        Guarded(() =>
        {
            step();
            return Task.CompletedTask;
        });

    /// <summary>A fault in one step must not leave a station that looks alive and stores nothing.</summary>
    private async Task Guarded(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception error) when (!_stop.IsCancellationRequested)
        {
            _log.Warn($"a fault in ChlEdge, which carries on: {error.Message}");
        }
    }
}
