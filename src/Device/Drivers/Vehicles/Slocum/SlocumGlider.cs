using System.Diagnostics;
using System.Text;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>
/// A Slocum glider, as its backseat driver sees it through the extctl proglet. It is also the glider's own fluorometer.
/// </summary>
internal sealed class SlocumGlider : IVehicle, IFluorometer, IProtocol
{
    // Firmware that prints six digits gives a longitude to a tenth of a minute.
    private const double ReadBackDegrees = 0.06 / 60;
    private const int LongestFile = 1 << 16;

    // Nothing that is written is acknowledged, so the standing order is repeated.
    private static readonly TimeSpan RepeatEvery = TimeSpan.FromSeconds(16);

    private readonly LineSplitter _lines = new(4096);
    private readonly Lock _ordering = new();
    private readonly SlocumSettings _settings;
    private readonly GliderSensors _sensors;
    private readonly PartHealth _health;
    private readonly Port _port;
    private (string Text, GeoPoint? Waypoint, long Sent)? _order;
    private (StringBuilder Text, TaskCompletionSource Done)? _download;

    public SlocumGlider(SlocumSettings settings, FixTracker fixes, ILogger log)
    {
        _settings = settings;
        _sensors = new(settings, fixes);
        _health = new("glider", log);
        _port = new(settings.Port, this, settings.SilentAfter, _health);
    }

    public string? Problem => _health.Problem;

    public bool Heard { get; private set; }

    public double? DepthM => _sensors.DepthM;

    public Current? Current => _sensors.Current;

    public double? Battery => _sensors.Battery;

    public string? Unavailable { get; private set; }

    public TimeSpan Patience => _settings.SilentAfter;

    public string Hint => "Check the baud rate, and the uart of extctl in proglets.dat.";

    public bool IsBoundFor(GeoPoint waypoint)
    {
        lock (_ordering)
        {
            return _order?.Waypoint == waypoint
                && _sensors.Waypoint is { } own
                && Math.Abs(own.Lat - waypoint.Lat) <= ReadBackDegrees
                && Math.Abs(GeoPoint.Wrap(own.Lon - waypoint.Lon)) <= ReadBackDegrees;
        }
    }

    public async Task<string?> GoToAsync(GeoPoint waypoint, CancellationToken cancel)
    {
        // Both halves go in one sentence, so the glider never holds a new longitude with an old latitude.
        int lon = _settings.Table.Outgoing(_settings.LonParameter);
        int lat = _settings.Table.Outgoing(_settings.LatParameter);
        decimal packedLon = DegreesMinutes.FromDegrees(GeoPoint.Wrap(waypoint.Lon));
        decimal packedLat = DegreesMinutes.FromDegrees(waypoint.Lat);
        string write = NmeaSentence.Frame($"SW,{lon}:{packedLon:0.000000},{lat}:{packedLat:0.000000}");
        Order(write + NmeaSentence.Frame($"MD,{_settings.ModeBit},{_settings.ModeBit}"), waypoint);
        if (await StoppableWait.UntilAsync(() => IsBoundFor(waypoint), _settings.ConfirmWithin, cancel))
        {
            return null;
        }

        // What the glider has instead is unknown, so it goes back to its own mission until the next try.
        await ReleaseAsync(cancel);
        cancel.ThrowIfCancellationRequested();
        return "it did not read the waypoint back. "
            + $"Does its mission link goto_wpt to {_settings.LonParameter} and {_settings.LatParameter}?";
    }

    public Task<bool> ReleaseAsync(CancellationToken cancel) =>
        Task.FromResult(Order(NmeaSentence.Frame($"MD,{_settings.ModeBit},0"), null) && Heard && Problem is null);

    public async Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        void Take(double chl) => take(new(chl));
        _sensors.Chl += Take;
        await StoppableWait.PauseAsync(Timeout.InfiniteTimeSpan, stop);
        _sensors.Chl -= Take;
    }

    /// <summary>The glider's own extctl.ini, or null if it does not send it.</summary>
    public async Task<string?> FetchTableAsync(TimeSpan patience, CancellationToken cancel)
    {
        StringBuilder text = new();
        TaskCompletionSource done = new();
        lock (_ordering)
        {
            _download = (text, done);
        }

        _port.TryWrite(NmeaSentence.Frame("FR,extctl.ini"));
        return await StoppableWait.UntilAsync(() => done.Task.IsCompleted, patience, cancel) && text.Length > 0
            ? text.ToString()
            : null;
    }

    public bool Receive(ReadOnlySpan<byte> bytes) => _lines.Split(bytes, Understand);

    public void Tick(Port port)
    {
        lock (_ordering)
        {
            if (_order is var (text, waypoint, sent) && Stopwatch.GetElapsedTime(sent) >= RepeatEvery)
            {
                Order(text, waypoint);
            }
        }
    }

    public void Dispose() => _port.Dispose();

    private bool Order(string text, GeoPoint? waypoint)
    {
        lock (_ordering)
        {
            _order = (text, waypoint, Stopwatch.GetTimestamp());
            return _port.TryWrite(text);
        }
    }

    private bool Understand(string line)
    {
        switch (NmeaSentence.Fields(line))
        {
            case ["SD", .. var pairs]:
                _sensors.Update(pairs);
                Heard = true;
                Unavailable = null;
                return true;
            case ["HI" or "BY"] greeting:
                _sensors.ForgetWaypoint();
                Unavailable = greeting[0] == "BY" ? "its extctl proglet has stopped" : null;
                return true;
            case ["FI" or "ER", .. var chunk] sentence:
                Download(sentence[0] == "FI" ? chunk.FirstOrDefault() : null);
                return true;
            default:
                return false;
        }
    }

    private void Download(string? chunk)
    {
        lock (_ordering)
        {
            if (_download is not var (text, done))
            {
                return;
            }

            byte[] bytes = new byte[chunk?.Length ?? 0];
            if (
                chunk is { Length: > 0 }
                && text.Length < LongestFile
                && Convert.TryFromBase64String(chunk, bytes, out int count)
            )
            {
                text.Append(Encoding.Latin1.GetString(bytes, 0, count));
                _port.TryWrite(NmeaSentence.Frame("GO"));
            }
            else
            {
                _download = null;
                done.SetResult();
            }
        }
    }
}
