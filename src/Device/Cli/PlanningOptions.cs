using System.CommandLine;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Device.Cli;

/// <summary>The options that describe the vehicle, its limits and its goal.</summary>
internal sealed class PlanningOptions
{
    private static readonly PlanRequest Defaults = new(default, default, double.PositiveInfinity);

    private readonly Option<double> _speed = Options.Number(
        "--speed",
        "Speed through the water in m/s.",
        0.01,
        50,
        Defaults.SpeedMps
    );
    private readonly Option<double> _standOff = Options.Number(
        "--stand-off-km",
        "The least distance from land.",
        0,
        500,
        Defaults.Limits.StandOffKm
    );
    private readonly Option<double?> _minDepth = Options.Number(
        "--min-depth",
        "The least depth of water along every leg, in metres. The pack must have a chart.",
        0,
        Limits.DeepestMinDepthM
    );
    private readonly Option<string> _fence = new("--fence")
    {
        Description = "Polygons to stay inside.",
        HelpName = "file",
    };
    private readonly Option<string[]> _keepOuts = new("--keep-out")
    {
        Description = "Polygons to stay out of. May be repeated.",
        HelpName = "file",
    };
    private readonly Option<GeoPoint?> _recovery = Options.Point("--recovery", "Where the route must end.");
    private readonly Option<DateTimeOffset?> _deadline = Options.Time(
        "--deadline",
        "When it must be at the recovery point."
    );
    private readonly Option<double> _reserve = Options.Number(
        "--reserve-hours",
        "Sailing time to leave unused at the recovery point.",
        0,
        10_000.0,
        Recovery.UsualReserveHours
    );
    private readonly Option<string> _region = new("--region")
    {
        Description = "Polygons that matter more than the rest.",
        HelpName = "file",
    };
    private readonly Option<double> _regionWeight = Options.Number(
        "--region-weight",
        "How many times more they matter.",
        1e-3,
        1e6,
        20
    );
    private readonly Option<double?> _bloom = Options.Number(
        "--bloom",
        "Look for where chlorophyll passes this many mg/m3.",
        1e-3,
        1e3
    );
    private readonly Option<DateTimeOffset?> _mapTime = Options.Time(
        "--map-time",
        "The time whose map matters. By default all times do."
    );
    private readonly Option<int> _work = Options.Number(
        "--work",
        "How many changes to the route to try.",
        0,
        10_000_000,
        Defaults.Work
    );
    private readonly Option<int> _seed = Options.Number("--seed", "The seed of the search.", 0, int.MaxValue, 0);

    private readonly Option<Current?> _current = Options.Parsed<Current?>(
        "--current",
        "The current at the vehicle, in m/s.",
        "east,north",
        text =>
            Options.Numbers(text) is [>= -20 and <= 20 and double east, >= -20 and <= 20 and double north]
                ? new(east, north)
                : throw new InputException($"'{text}' is not an east and a north velocity in m/s, such as 0.1,-0.05.")
    );

    private readonly Func<string, Region> _readPolygons;

    /// <param name="command">The command that takes them.</param>
    /// <param name="readPolygons">Reads a file of polygons. By default it must be GeoJSON.</param>
    public PlanningOptions(Command command, Func<string, Region>? readPolygons = null)
    {
        _readPolygons = readPolygons ?? GeoJson.Load;
        Array.ForEach(All, command.Add);
    }

    public Option[] All =>
        [
            _speed,
            _current,
            _standOff,
            _minDepth,
            _fence,
            _keepOuts,
            _recovery,
            _deadline,
            _reserve,
            _region,
            _regionWeight,
            _bloom,
            _mapTime,
            _work,
            _seed,
        ];

    /// <summary>A request that lacks only the vehicle's place, time and range.</summary>
    public PlanRequest Read(ParseResult parsed)
    {
        parsed.OnlyWith(_recovery, "the place where the route ends", _deadline, _reserve);
        parsed.OnlyWith(_region, "the polygons that matter more", _regionWeight);
        return Defaults with
        {
            SpeedMps = parsed.GetValue(_speed),
            MeasuredCurrent = parsed.GetValue(_current),
            Limits = new()
            {
                StandOffKm = parsed.GetValue(_standOff),
                MinDepthM = parsed.GetValue(_minDepth),
                Fence = parsed.GetValue(_fence) is { } fence ? _readPolygons(fence) : null,
                KeepOuts = [.. (parsed.GetValue(_keepOuts) ?? []).Select(_readPolygons)],
                Recovery = parsed.GetValue(_recovery) is { } point
                    ? new(
                        point,
                        parsed.GetValue(_deadline) ?? DateTimeOffset.MaxValue,
                        TimeSpan.FromHours(parsed.GetValue(_reserve))
                    )
                    : null,
            },
            Goal = (parsed.GetValue(_region), parsed.GetValue(_bloom)) switch
            {
                (null, null) => Goal.WholeMap,
                ({ } region, null) => Goal.RegionOfInterest(_readPolygons(region), parsed.GetValue(_regionWeight)),
                (null, { } threshold) => Goal.Bloom(threshold),
                _ => throw new InputException("--region and --bloom are different goals. Give one of them."),
            },
            MapTime = parsed.GetValue(_mapTime),
            Work = parsed.GetValue(_work),
            Seed = (ulong)parsed.GetValue(_seed),
        };
    }
}
