using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>
/// A Slocum glider, as its backseat driver sees it through the extctl proglet. It is also the glider's own fluorometer.
/// Nothing that is written is acknowledged, so an order is repeated, and is proved by the waypoint that it reads back.
/// </summary>
internal sealed class SlocumGlider(SlocumSettings settings, FixTracker fixes, BoardClock clock, PartHealth health)
    : IVehicle,
        IFluorometer,
        IProtocol
{
    // Firmware that prints six digits gives a longitude to a tenth of a minute.
    private const double ReadBackDegrees = 0.06 / 60;

    private static readonly TimeSpan RepeatEvery = TimeSpan.FromSeconds(16);

    private readonly LineSplitter _lines = new(4096);
    private readonly Lock _lock = new();
    private readonly GliderSensors _sensors = new(settings, fixes);
    private IPortWriter? _port;
    private StandingOrder? _order;
    private TimeSpan? _sentAt;
    private TimeSpan _unprovedSince;
    private string? _withdrawnFor;
    private GliderDownload? _download;

    public string? Problem => health.Problem;

    public bool Heard { get; private set; }

    public double? DepthM => _sensors.DepthM;

    public Current? Current => _sensors.Current;

    public double? Battery => _sensors.Battery;

    public GeoPoint? Waypoint => _sensors.Waypoint;

    public string? Unavailable { get; private set; }

    public string AfterRelease => Waypoint is { } own ? $"is bound for {own}" : "follows its own mission";

    public TimeSpan Patience => settings.SilentAfter;

    public string Hint => "Check the baud rate, and the uart of extctl in proglets.dat.";

    public void GoTo(GeoPoint waypoint)
    {
        string mode = settings.HandBack is null ? NmeaSentence.Frame($"MD,{settings.ModeBit},{settings.ModeBit}") : "";
        string doubt =
            "it did not read the waypoint back. "
            + $"Does its mission link goto_wpt to {settings.LonParameter} and {settings.LatParameter}?";
        Give(new(WriteWaypoint(waypoint) + mode, own => IsSame(own, waypoint), doubt, IsTakeOver: true));
    }

    public void Release(IReadOnlyList<GeoPoint> given) => Give(ReleaseOrder(given));

    public OrderAnswer Poll()
    {
        lock (_lock)
        {
            if (_order is null)
            {
                return OrderAnswer.Awaited;
            }

            if (Waypoint is { } own && _order.IsProvedBy(own))
            {
                _unprovedSince = clock.Uptime;
                Repeat();
                return _withdrawnFor is null ? OrderAnswer.Confirmed : OrderAnswer.Refused(_withdrawnFor);
            }

            bool isOverdue = clock.Uptime - _unprovedSince >= settings.ConfirmWithin;
            if (isOverdue && _order is { IsTakeOver: true, Doubt: var doubt })
            {
                // What the glider has instead is unknown, so it goes back to its own mission until the next try.
                Give(ReleaseOrder([]));
                _withdrawnFor = doubt;
            }

            Repeat();
            return new(IsConfirmed: false, _withdrawnFor ?? Problem ?? (isOverdue ? _order.Doubt : null));
        }
    }

    public async Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        void Take(double chl) => take(new(chl));
        _sensors.Chl += Take;
        await StoppableWait.PauseAsync(Timeout.InfiniteTimeSpan, stop);
        _sensors.Chl -= Take;
    }

    /// <summary>Asks for the glider's own extctl.ini.</summary>
    public GliderDownload FetchTable()
    {
        lock (_lock)
        {
            _download = new();
            _port?.TryWrite(NmeaSentence.Frame("FR,extctl.ini"));
            return _download;
        }
    }

    public void Opened(IPortWriter port, bool afterFailure) => _port = port;

    public bool Receive(ReadOnlySpan<byte> bytes) => _lines.Split(bytes, Understand);

    private static bool IsSame(GeoPoint a, GeoPoint b) =>
        Math.Abs(a.Lat - b.Lat) <= ReadBackDegrees && Math.Abs(GeoPoint.Wrap(a.Lon - b.Lon)) <= ReadBackDegrees;

    /// <summary>
    /// Both halves go in one sentence, so the glider never holds a new longitude with an old latitude.
    /// </summary>
    private string WriteWaypoint(GeoPoint waypoint)
    {
        int lonIndex = settings.Table.Outgoing(settings.LonParameter);
        int latIndex = settings.Table.Outgoing(settings.LatParameter);
        decimal lon = DegreesMinutes.FromDegrees(GeoPoint.Wrap(waypoint.Lon));
        decimal lat = DegreesMinutes.FromDegrees(waypoint.Lat);
        return NmeaSentence.Frame($"SW,{lonIndex}:{lon:0.000000},{latIndex}:{lat:0.000000}");
    }

    private StandingOrder ReleaseOrder(IReadOnlyList<GeoPoint> given)
    {
        if (settings.HandBack is { } place)
        {
            return new(WriteWaypoint(place), own => IsSame(own, place), "it did not read the hand_back waypoint back");
        }

        return new(
            NmeaSentence.Frame($"MD,{settings.ModeBit},0"),
            own => !given.Any(ours => IsSame(own, ours)),
            "it has shown no waypoint of its own since the mode bit was cleared. "
                + "Does goto_wpt's stop_when test that bit?"
        );
    }

    private void Give(StandingOrder order)
    {
        lock (_lock)
        {
            _order = order;
            _sentAt = null;
            _withdrawnFor = null;
            _unprovedSince = clock.Uptime;
            if (!order.IsTakeOver)
            {
                // The glider's own waypoint of some minutes ago does not show that it has dropped ours since.
                _sensors.ForgetWaypoint();
            }
        }
    }

    private void Repeat()
    {
        bool isDue = _sentAt is null || clock.Uptime - _sentAt >= RepeatEvery;
        if (isDue && _port?.TryWrite(_order!.Sentences) == true)
        {
            _sentAt = clock.Uptime;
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
            case ["FI", .. var chunk]:
                Download(chunk.FirstOrDefault());
                return true;
            case ["ER", ..]:
                Download(null);
                return true;
            default:
                return false;
        }
    }

    private void Download(string? chunk)
    {
        lock (_lock)
        {
            if (_download?.Take(chunk) == true)
            {
                _port?.TryWrite(NmeaSentence.Frame("GO"));
            }
        }
    }

    /// <param name="Sentences">What is written, again and again.</param>
    /// <param name="IsProvedBy">Whether a waypoint that the glider reads back shows that it obeys.</param>
    /// <param name="Doubt">What to say if none does in time.</param>
    /// <param name="IsTakeOver">Whether it takes control, and does not give it back.</param>
    private sealed record StandingOrder(
        string Sentences,
        Func<GeoPoint, bool> IsProvedBy,
        string Doubt,
        bool IsTakeOver = false
    );
}
