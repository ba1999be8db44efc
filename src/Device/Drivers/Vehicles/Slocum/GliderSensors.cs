using System.Collections.Concurrent;
using System.Globalization;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>The latest value of each sensor that a glider sends. A sentence may bring any few of them.</summary>
internal sealed class GliderSensors(SlocumSettings settings, FixTracker fixes)
{
    public const string Charge = "m_lithium_battery_relative_charge";

    private const double SubmergedM = 3;

    private static readonly string[] GpsHalves = ["m_gps_lat", "m_gps_lon"];

    private readonly ConcurrentDictionary<string, double> _values = [];
    private GeoPoint? _gps;
    private GeoPoint? _gpsBeforeDive;
    private bool _hasCounted;

    /// <summary>Raised for each value of the glider's fluorometer.</summary>
    public event Action<double>? Chl;

    public double? DepthM => this["m_depth"] is > -5 and < 12_000 and double depth ? depth : null;

    /// <summary>The sensor reads 0 until its first update, so 0 is empty only after it has read more.</summary>
    public double? Battery =>
        _hasCounted && this[Charge] is >= 0 and <= 110 and double percent ? Math.Min(1, percent / 100) : null;

    public GeoPoint? Waypoint => Place("c_wpt_lat", "c_wpt_lon");

    /// <summary>The glider's y axis is magnetic north, so its estimate is turned to true north.</summary>
    public Current? Current
    {
        get
        {
            double x = this["m_water_vx"];
            double y = this["m_water_vy"];
            (double sin, double cos) = double.SinCosPi(settings.DeclinationDeg / 180);
            return double.Hypot(x, y) is > 0 and < 5 ? new((x * cos) + (y * sin), (y * cos) - (x * sin)) : null;
        }
    }

    private double this[string name] => _values.GetValueOrDefault(name, double.NaN);

    /// <summary>Takes the index:value pairs of one $SD sentence.</summary>
    public void Update(ReadOnlySpan<string> pairs)
    {
        bool hadGoodStatus = this["m_gps_status"] == 0;
        HashSet<string> updated = [];
        foreach (string pair in pairs)
        {
            if (
                pair.Split(':') is [string index, string value]
                && int.TryParse(index, CultureInfo.InvariantCulture, out int number)
                && settings.Table.Incoming(number) is { } name
            )
            {
                _values[name] = NmeaSentence.Number(value);
                updated.Add(name);
            }
        }

        if (updated.Contains("m_present_time") && this["m_present_time"] is > 0 and < 4e9 and double seconds)
        {
            fixes.Time(DateTimeOffset.UnixEpoch.AddSeconds(seconds));
        }

        _hasCounted |= this[Charge] > 0;
        ForgetOldGps(updated, hadGoodStatus);
        Locate(updated);

        // The fluorometer's proglet reports exactly zero as it starts.
        if (settings.ChlSensor is { } sensor && updated.Contains(sensor) && this[sensor] is < 0 or > 0)
        {
            Chl?.Invoke(this[sensor]);
        }
    }

    /// <summary>There is no waypoint again until both its halves have come anew.</summary>
    public void ForgetWaypoint() => Forget("c_wpt_lat", "c_wpt_lon");

    private void Forget(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            _values.TryRemove(name, out _);
        }
    }

    /// <summary>
    /// The last GPS position stays in its sensors all through a dive, and its halves and its status come apart. Joined
    /// to a new half or a new status, an old half would be a fix kilometres from the glider.
    /// </summary>
    private void ForgetOldGps(HashSet<string> updated, bool hadGoodStatus)
    {
        if (DepthM > SubmergedM)
        {
            _gpsBeforeDive = _gps;
            Forget("m_gps_lat", "m_gps_lon", "m_gps_status");
        }
        else if (!hadGoodStatus && this["m_gps_status"] == 0)
        {
            Forget(GpsHalves.Except(updated));
        }
    }

    private bool IsNewFix(GeoPoint gps) =>
        settings.Table.Sends("m_gps_status")
            ? this["m_gps_status"] == 0
            : gps != _gps && gps.Lat != _gpsBeforeDive?.Lat && gps.Lon != _gpsBeforeDive?.Lon;

    private void Locate(HashSet<string> updated)
    {
        if (updated.Overlaps(GpsHalves) && Place("m_gps_lat", "m_gps_lon") is { } gps && IsNewFix(gps))
        {
            _gps = gps;
            fixes.Position(gps);
        }
        else if (updated.Overlaps(["m_lat", "m_lon"]) && Place("m_lat", "m_lon") is { } reckoned)
        {
            fixes.Position(reckoned, reckoned: settings.Table.Sends("m_gps_lat"));
        }
    }

    private GeoPoint? Place(string lat, string lon) =>
        new GeoPoint(DegreesMinutes.ToDegrees(this[lat]), DegreesMinutes.ToDegrees(this[lon]))
            is { IsValid: true } place
            ? place
            : null;
}
