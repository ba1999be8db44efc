using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>A Slocum that flies the shipped extctl.ini and mission lines. A dive takes a second and a half, and covers up to 3 km.</summary>
internal sealed class SlocumSimulator(Cable cable, Func<DateTimeOffset> clock, double hertz = 8)
    : Simulator(cable, TimeSpan.FromSeconds(1 / hertz))
{
    private const int TicksAtSurface = 14;
    private const double KmPerTick = 0.25;
    private static readonly double[] DiveM = [1, 3.5, 6, 12, 25, 40, 25, 12, 8, 5, 3.5, 1.8];

    private readonly Dictionary<string, double> _parameters = new()
    {
        ["u_mission_param_a"] = Packed(OwnWaypoint.Lon),
        ["u_mission_param_b"] = Packed(OwnWaypoint.Lat),
    };
    private readonly Queue<string> _file = [];
    private GeoPoint _gps = TestSea.Middle;
    private int _tick;
    private int _mode;

    /// <summary>Where the pilot's own mission goes.</summary>
    public static GeoPoint OwnWaypoint { get; } = TestSea.Middle;

    public static string IniPath => Repository.At("hardware/slocum/extctl.ini");

    public string Ini { get; set; } = File.ReadAllText(IniPath);

    public GeoPoint Position { get; set; } = TestSea.Middle;

    public bool Dives { get; set; } = true;

    public bool HasGps { get; set; } = true;

    /// <summary>Whether its mission links goto_wpt to the parameters.</summary>
    public bool IsLinked { get; set; } = true;

    public bool IsSteered => (_mode & 4) != 0;

    public GeoPoint Waypoint =>
        IsSteered && IsLinked
            ? new(Degrees(_parameters["u_mission_param_b"]), Degrees(_parameters["u_mission_param_a"]))
            : OwnWaypoint;

    public ConcurrentQueue<string> Heard { get; } = [];

    /// <summary>Each waypoint that it has been steered to.</summary>
    public ConcurrentQueue<GeoPoint> Waypoints { get; } = [];

    private string[] Sensors =>
        [.. Ini.Split('\n').Select(line => line.Split('#', ' ')[0].Trim()).Where(word => word.Length > 2)];

    protected override void Hear(List<byte> bytes)
    {
        while (TakeLine(bytes, '\n') is { } line)
        {
            Assert.Equal(Nmea(line[1..^3]).TrimEnd(), line);
            Heard.Enqueue(line);
            string[] fields = line[1..^3].Split(',');
            Obey(fields[0], fields[1..]);
        }
    }

    protected override void Tick()
    {
        int step = (_tick++ % (TicksAtSurface + DiveM.Length)) - TicksAtSurface;
        _tick = Dives || step >= 0 ? _tick : 0;
        bool diving = step >= 0;
        bool fix = step < 0 && HasGps;
        Position = diving ? TestSea.Towards(Position, Waypoint, KmPerTick) : Position;
        _gps = fix ? Position : _gps;
        (string Name, double Value)[] values =
        [
            ("m_present_time", clock().ToUnixTimeMilliseconds() / 1000.0),
            ("m_depth", diving ? DiveM[step] : 0.1),
            ("m_lat", Packed(Position.Lat)),
            ("m_lon", Packed(Position.Lon)),
            ("m_gps_lat", Packed(_gps.Lat)),
            ("m_gps_lon", Packed(_gps.Lon)),
            ("m_gps_status", fix ? 0 : 2),
            ("c_wpt_lat", Packed(Waypoint.Lat)),
            ("c_wpt_lon", Packed(Waypoint.Lon)),
            ("m_water_vx", 0.02),
            ("m_water_vy", -0.01),
            ("m_lithium_battery_relative_charge", 80),
            ("sci_flbbcd_chlor_units", TestSea.Chl(Position)),
        ];
        List<string> sensors = [.. Sensors];
        foreach ((string Name, double Value)[] some in values.Chunk(7))
        {
            Send(
                (_tick == 1 && Dives ? "\xFF\0boot $S" : "")
                    + Nmea(
                        "SD,"
                            + string.Join(
                                ',',
                                some.Select(value => $"{sensors.IndexOf(value.Name)}:{value.Value:0.####}")
                            )
                    )
            );
        }
    }

    private static double Degrees(double packed) => Math.Truncate(packed / 100) + (packed % 100 / 60);

    private void Obey(string kind, string[] fields)
    {
        switch (kind)
        {
            case "SW":
                foreach (string[] pair in fields.Select(field => field.Split(':')))
                {
                    string sensor = Sensors[int.Parse(pair[0], CultureInfo.InvariantCulture)];
                    Assert.Contains(sensor, _parameters.Keys);
                    _parameters[sensor] = double.Parse(pair[1], CultureInfo.InvariantCulture);
                }

                break;
            case "MD":
                int[] numbers = [.. fields.Select(field => int.Parse(field, CultureInfo.InvariantCulture))];
                _mode = (_mode & ~numbers[0]) | (numbers[1] & numbers[0]);
                if (IsSteered && Waypoints.LastOrDefault() != Waypoint)
                {
                    Waypoints.Enqueue(Waypoint);
                }

                break;
            case "FR":
                Encoding
                    .ASCII.GetBytes(Ini)
                    .Chunk(180)
                    .Select(chunk => $"FI,{Convert.ToBase64String(chunk)}")
                    .Append("FI")
                    .ToList()
                    .ForEach(_file.Enqueue);
                goto case "GO";
            case "GO":
                Send(Nmea(_file.Dequeue()));
                break;
            default:
                Assert.Fail($"the glider was sent ${kind}");
                break;
        }
    }
}
