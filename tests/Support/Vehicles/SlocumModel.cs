using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Tests.Support;

/// <summary>
/// A Slocum's extctl proglet, under the shipped extctl.ini and mission lines. It is as sparing as a real one: in cycles
/// of four seconds it sends at most three sensors to a sentence, the time every 20 s, and some only once in three
/// minutes. It shares no code with the driver.
/// </summary>
internal sealed class SlocumModel(GeoPoint launch, Func<DateTimeOffset> clock, Action<string> send)
{
    public const int SlowCycles = 45;

    public static readonly TimeSpan CycleTime = TimeSpan.FromSeconds(4);

    private readonly Dictionary<string, double> _parameters = new()
    {
        ["u_mission_param_a"] = Packed(launch.Lon),
        ["u_mission_param_b"] = Packed(launch.Lat),
    };

    private readonly Queue<string> _file = [];
    private GeoPoint _gps = launch;
    private int _cycle;
    private int _cyclesAtSurface = SlowCycles;
    private int _mode;

    public static string IniPath => Repository.At("hardware/slocum/extctl.ini");

    /// <summary>Where the pilot's own mission goes.</summary>
    public GeoPoint OwnWaypoint { get; } = launch;

    public string Ini { get; set; } = File.ReadAllText(IniPath);

    public GeoPoint Position { get; set; } = launch;

    public double DepthM { get; set; } = 0.1;

    public double Chl { get; set; } = 1;

    public bool HasGps { get; set; } = true;

    /// <summary>Whether its mission links goto_wpt to the parameters.</summary>
    public bool IsLinked { get; set; } = true;

    /// <summary>What its goto_wpt takes to stop. With a wrong condition in the mission, it never does.</summary>
    public bool StopsWithModeBit { get; set; } = true;

    /// <summary>Whether goto_wpt runs all the time, as in the mission for firmware with no mode bits.</summary>
    public bool AlwaysFollows { get; set; }

    /// <summary>How many cycles pass between its reckoned positions.</summary>
    public int ReckoningCycles { get; set; } = SlowCycles;

    public bool IsSteered => AlwaysFollows || (_mode & 4) != 0;

    public GeoPoint Waypoint =>
        IsSteered && IsLinked
            ? new(Degrees(_parameters["u_mission_param_b"]), Degrees(_parameters["u_mission_param_a"]))
            : OwnWaypoint;

    public ConcurrentQueue<string> Heard { get; } = [];

    /// <summary>Each waypoint that it has been steered to.</summary>
    public ConcurrentQueue<GeoPoint> Waypoints { get; } = [];

    private List<string> Sensors =>
        [.. Ini.Split('\n').Select(line => line.Split('#', ' ')[0].Trim()).Where(word => word.Length > 2)];

    public void Hear(string line)
    {
        Assert.Equal(Sentence(line[1..^3]).TrimEnd(), line);
        Heard.Enqueue(line);
        string[] fields = line[1..^3].Split(',');
        switch (fields[0])
        {
            case "SW":
                Write(fields[1..]);
                break;
            case "MD":
                SetMode(
                    int.Parse(fields[1], CultureInfo.InvariantCulture),
                    int.Parse(fields[2], CultureInfo.InvariantCulture)
                );
                break;
            case "FR":
                QueueIni();
                send(Sentence(_file.Dequeue()));
                break;
            case "GO":
                send(Sentence(_file.Dequeue()));
                break;
            default:
                Assert.Fail($"the glider was sent ${fields[0]}");
                break;
        }
    }

    /// <summary>
    /// The halves of a position come in different cycles, and the GPS sensors keep the last fix during a dive.
    /// </summary>
    public void Cycle()
    {
        _cyclesAtSurface = DepthM < 1 ? _cyclesAtSurface + 1 : 0;
        bool hasFix = HasGps && _cyclesAtSurface > 2;
        _gps = hasFix ? Position : _gps;
        (string Name, int Every, int Phase, double Value)[] sensors =
        [
            ("m_present_time", 5, 0, clock().ToUnixTimeMilliseconds() / 1000.0),
            ("m_depth", 1, 0, DepthM),
            ("m_lat", ReckoningCycles, 0, Packed(Position.Lat)),
            ("m_lon", ReckoningCycles, 1, Packed(Position.Lon)),
            ("m_gps_status", 5, 1, hasFix ? 0 : 2),
            ("m_gps_lat", 5, 2, Packed(_gps.Lat)),
            ("m_gps_lon", 5, 4, Packed(_gps.Lon)),
            ("c_wpt_lat", SlowCycles, 3, Packed(Waypoint.Lat)),
            ("c_wpt_lon", SlowCycles, 4, Packed(Waypoint.Lon)),
            ("m_water_vx", SlowCycles, 6, 0.02),
            ("m_water_vy", SlowCycles, 7, -0.01),
            ("m_lithium_battery_relative_charge", 15, 2, _cycle < 15 ? 0 : 80),
            ("sci_flbbcd_chlor_units", 1, 0, Chl),
        ];
        List<string> names = Sensors;
        IEnumerable<string> pairs = sensors
            .Where(sensor => _cycle % sensor.Every == sensor.Phase && names.Contains(sensor.Name))
            .Select(sensor => $"{names.IndexOf(sensor.Name)}:{sensor.Value:0.####}");
        foreach (string[] some in pairs.Chunk(3))
        {
            send((_cycle == 0 ? "\xFF\0boot $S" : "") + Sentence($"SD,{string.Join(',', some)}"));
        }

        _cycle++;
    }

    private static string Sentence(string body) => $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n";

    private static double Packed(double degrees) =>
        Math.CopySign((100 * Math.Floor(Math.Abs(degrees))) + (Math.Abs(degrees) % 1 * 60), degrees);

    private static double Degrees(double packed) => Math.Truncate(packed / 100) + (packed % 100 / 60);

    private void Write(string[] pairs)
    {
        foreach (string[] pair in pairs.Select(field => field.Split(':')))
        {
            string sensor = Sensors[int.Parse(pair[0], CultureInfo.InvariantCulture)];
            Assert.Contains(sensor, _parameters.Keys);
            _parameters[sensor] = double.Parse(pair[1], CultureInfo.InvariantCulture);
        }
    }

    private void SetMode(int mask, int value)
    {
        _mode = (StopsWithModeBit ? _mode & ~mask : _mode) | (value & mask);
        if (IsSteered && Waypoints.LastOrDefault() != Waypoint)
        {
            Waypoints.Enqueue(Waypoint);
        }
    }

    /// <summary>The length of a chunk is no multiple of three, and its base64 has no padding.</summary>
    private void QueueIni()
    {
        foreach (byte[] chunk in Encoding.ASCII.GetBytes(Ini).Chunk(175))
        {
            _file.Enqueue($"FI,{Convert.ToBase64String(chunk).TrimEnd('=')}");
        }

        _file.Enqueue("FI");
    }
}
