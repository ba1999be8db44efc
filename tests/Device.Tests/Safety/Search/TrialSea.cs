using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Tests.Safety.Search;

/// <summary>
/// A random sea some 50 km across: a coast, islands, a shelf with banks, and a current that sets in, eddies and turns
/// with the tide. Its speeds are shares of the vehicle's, and its times are those of a vehicle of that speed.
/// </summary>
internal sealed class TrialSea : IOcean
{
    private const int Side = 11;

    private readonly float[] _depthM;
    private readonly double _speedMps;
    private readonly Current _set;
    private readonly double _setsInAtHours;
    private readonly double _setsInOverHours;
    private readonly double _tide;
    private readonly double _eddy;
    private readonly double _phase;

    public TrialSea(Random random, double speedMps)
    {
        (double east, double north) = Math.SinCos(random.Between(0, Math.Tau));
        double coast = random.Between(0.5, 5);
        GridPoint[] islands = Spots(random);
        GridPoint[] banks = Spots(random);
        _depthM = [.. Enumerable.Range(0, Side * Side).Select(pixel => (float)DepthM(new(pixel % Side, pixel / Side)))];
        Sea = Priors.Sea(
            Side,
            Side,
            (row, column) => _depthM[(row * Side) + column] > 0,
            new(random.Between(-50, 50), random.Between(-180, 180))
        );

        // Half the currents run within 45 degrees of straight ashore.
        double bearing =
            random.Next(2) == 0 ? Math.Atan2(east, north) + random.Between(-0.8, 0.8) : random.Between(0, Math.Tau);
        double set = random.Next(4) == 0 ? random.Between(0, 0.3) : random.Between(0.3, 1.6);
        _speedMps = speedMps;
        _set = new(set * Math.Sin(bearing), set * Math.Cos(bearing));
        _setsInAtHours = random.Between(-60, 10);
        _setsInOverHours = random.Between(24, 48);
        _tide = random.Between(0, 0.25);
        _eddy = random.Between(0, 0.25);
        _phase = random.Between(0, Math.Tau);
        TopShare = set + _tide + _eddy;

        double DepthM(GridPoint place)
        {
            double offshore = coast - ((place.X - (Side / 2.0)) * east) - ((place.Y - (Side / 2.0)) * north);
            double depthM = banks.Contains(place) ? 5 : 25 * offshore;
            return offshore <= 0 || islands.Contains(place) ? 0 : depthM;
        }
    }

    public Sea Sea { get; }

    /// <summary>The strongest that the current can be, as a share of the vehicle's speed.</summary>
    public double TopShare { get; }

    /// <summary>The hours since the launch, on the scale of a glider of 0.25 m/s.</summary>
    public Func<double> GliderHours { get; set; } = () => 0;

    /// <summary>A pack with the chart, and perhaps with the eddies. No pack knows the set or the tide.</summary>
    public Prior Pack(bool knowsEddies)
    {
        Current[] eddies = [.. Enumerable.Range(0, Sea.Cells).Select(cell => Eddy(Sea.Centre(cell)))];
        var field = new CurrentField(
            eddies.Select(eddy => (float)(_speedMps * eddy.EastMps)).ToArray(),
            eddies.Select(eddy => (float)(_speedMps * eddy.NorthMps)).ToArray()
        );
        return Priors.Plain(Sea, currents: knowsEddies ? field : null).WithSeaFloor(new(Sea.Grid, _depthM));
    }

    /// <summary>Zero on land and off the chart.</summary>
    public double DepthAt(GeoPoint place) => Sea.Grid.PixelAt(place) is >= 0 and int pixel ? _depthM[pixel] : 0;

    public GeoPoint AnyPlace(Random random) =>
        Sea.Grid.ToGeo(new(random.Between(0, Side - 1), random.Between(0, Side - 1)));

    /// <summary>Nothing stops a hull here, so that its track shows where it would have struck.</summary>
    public double Log10Chl(GeoPoint place, DateTimeOffset time) => 0;

    public Current CurrentAt(GeoPoint place)
    {
        double hours = GliderHours();
        double setShare = Math.Clamp((hours - _setsInAtHours) / _setsInOverHours, 0, 1);
        (double tideEast, double tideNorth) = Math.SinCos(_phase + (Math.Tau * hours / 12.42));
        (double eddyEast, double eddyNorth) = Eddy(place);
        return new(
            _speedMps * ((setShare * _set.EastMps) + (_tide * tideEast) + eddyEast),
            _speedMps * ((setShare * _set.NorthMps) + (_tide * tideNorth) + eddyNorth)
        );
    }

    private static GridPoint[] Spots(Random random) =>
        [.. Enumerable.Range(0, random.Next(5)).Select(_ => new GridPoint(random.Next(Side), random.Next(Side)))];

    /// <summary>As a share of the vehicle's speed. An eddy is ten pixels across.</summary>
    private Current Eddy(GeoPoint place)
    {
        GridPoint point = Sea.Grid.ToGrid(place);
        double amplitude = _eddy / Math.Sqrt(2);
        return new(
            amplitude * Math.Sin(_phase + (Math.Tau * point.Y / 10)),
            amplitude * Math.Cos(_phase + (Math.Tau * point.X / 10))
        );
    }
}
