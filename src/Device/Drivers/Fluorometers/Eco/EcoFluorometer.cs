using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Ports;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Fluorometers.Eco;

/// <summary>A Sea-Bird ECO and how it is wired.</summary>
internal sealed record EcoSettings(PortAddress Port, EcoCalibration Calibration)
{
    public const int DefaultBaud = 19200;

    public PowerSwitch Power { get; init; } = PowerSwitch.None;

    /// <summary>Whether it has a wiper, which must be given time to shut before the power goes.</summary>
    public bool Wiper { get; init; }

    public int SaturationCounts { get; init; } = 4120;

    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromSeconds(15);
}

/// <summary>
/// A Sea-Bird (WET Labs) ECO: FL, FLNTU, FLBBCD or triplet. It streams from power-on, and its settings are never
/// changed.
/// </summary>
internal sealed class EcoFluorometer(EcoSettings settings, Board board, ILogger log) : IFluorometer, IProtocol
{
    private const string CheckTheLine = "Check the power and the baud rate, and that this is the ECO's port.";
    private static readonly TimeSpan WiperTravel = TimeSpan.FromSeconds(6);

    private readonly PartHealth _line = new("fluorometer", log);
    private readonly PartHealth _power = new("fluorometer's power", log);
    private readonly PartHealth _wiper = new("fluorometer's wiper", log);
    private readonly LineSplitter _lines = new(256);
    private volatile Action<ChlSample>? _take;
    private volatile bool _wiperAnswered;

    public string? Problem => _power.Problem ?? _line.Problem ?? _wiper.Problem;

    public TimeSpan Patience => settings.Power.WarmUp + settings.SilentAfter + TimeSpan.FromSeconds(1);

    public string Hint { get; private set; } = CheckTheLine;

    public async Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        bool warm = settings.Power.WarmUp == TimeSpan.Zero;
        _take = warm ? take : null;
        Switch(on: true);
        using (var port = new Port(settings.Port, this, settings.Power.WarmUp + settings.SilentAfter, _line))
        {
            await StoppableWait.PauseAsync(settings.Power.WarmUp, stop);
            _take = take;
            await StoppableWait.PauseAsync(Timeout.InfiniteTimeSpan, stop);
            _take = null;
            _wiperAnswered = false;

            // It shuts the wiper when it stops sampling. Not every model says so, and the wait is then the whole
            // travel.
            if (settings.Wiper && port.TryWrite("!!!!!"))
            {
                await StoppableWait.UntilAsync(() => _wiperAnswered, WiperTravel, CancellationToken.None);
            }
        }

        Switch(on: false);
    }

    public void Opened(IPortWriter port, bool afterFailure)
    {
        _lines.Reset();
        if (afterFailure || (settings.Wiper && settings.Power.Pin is null))
        {
            port.TryWrite("$run\r\n");
        }
    }

    public bool Receive(ReadOnlySpan<byte> bytes) => _lines.Split(bytes, Understand);

    private bool Understand(string line)
    {
        if (line.EndsWith("mvs 0", StringComparison.Ordinal))
        {
            _wiper.Fail("it did not move. Is it fouled or jammed?");
            return _wiperAnswered = true;
        }

        if (line.EndsWith("mvs 1", StringComparison.Ordinal))
        {
            _wiper.Recover();
            return _wiperAnswered = true;
        }

        if (EcoLine.Columns(line) is not { } columns)
        {
            return false;
        }

        string? mismatch = EcoLine.Mismatch(columns, settings.Calibration);
        Hint = mismatch ?? CheckTheLine;
        if (mismatch is null)
        {
            int counts = columns[settings.Calibration.ChlColumn - 1];
            _take?.Invoke(
                new(settings.Calibration.Chl(counts), counts, Saturated: counts >= settings.SaturationCounts)
            );
        }

        return mismatch is null;
    }

    private void Switch(bool on) => _power.Try(() => board.Set(settings.Power.Pin, on));
}
