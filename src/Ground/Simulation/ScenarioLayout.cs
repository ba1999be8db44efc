using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// A scenario laid out on a sea: its pack, its ocean and its platforms, to be run by ChlEdge or by a pilot's fixed
/// plan.
/// </summary>
internal sealed class ScenarioLayout
{
    // Launches and moorings are this many pixels from any shore, where the sea is wide enough.
    private const int OpenWaterPixels = 2;

    private readonly Scenario _scenario;
    private readonly HeldOutSea _sea;
    private readonly MissionSettings _settings;
    private readonly (DateTimeOffset Time, byte[] Pack)[] _updates;

    public ScenarioLayout(HeldOutSea sea, Scenario scenario)
    {
        _scenario = scenario;
        _sea = sea;
        _settings = new() { Estimator = scenario.Estimator with { Frozen = !sea.IsMoving } };
        var random = new SplitMix(scenario.Seed);
        Prior prior = sea.Prior;
        CurrentField eddies = Eddies.Field(prior.Sea, scenario.EddyMps, scenario.Current, random);
        CurrentField? currents = scenario.EddyMps > 0 || scenario.Current != default ? eddies : null;
        Ocean = new(sea.Images, currents);
        PackBytes = Pack.Encode(prior.WithCurrents(scenario.KnowsCurrent ? currents : null));
        Prior = Pack.Decode(PackBytes);
        if (scenario.Vehicle.Limits.MinDepthM is not null && Prior.SeaFloor is null)
        {
            throw new InputException("a minimum depth needs a chart. Give one with --depth.");
        }

        _updates = [.. sea.Updates.Select(update => (update.ValidFrom, Pack.WithOutlooksOf(PackBytes, update)))];
        Updates = [.. _updates.Select(update => Pack.Decode(update.Pack))];

        GeoPoint[] open = OpenWater();
        GeoPoint launch = open[random.Next(open.Length)];
        if (scenario.Launch is { } given && Prior.Sea.CellAt(given) < 0)
        {
            throw new InputException($"the launch at {given} is on land or outside the area.");
        }

        Starts =
        [
            .. Enumerable.Repeat(scenario.Launch ?? launch, scenario.Gliders),
            .. Enumerable.Range(0, scenario.Moorings).Select(_ => open[random.Next(open.Length)]),
        ];
    }

    public byte[] PackBytes { get; }

    /// <summary>The prior as the devices have it.</summary>
    public Prior Prior { get; }

    /// <summary>The later priors, likewise.</summary>
    public IReadOnlyList<Prior> Updates { get; }

    public ImageOcean Ocean { get; }

    /// <summary>What the devices assume of their sensors, and of whether the ocean changes.</summary>
    public EstimatorSettings Estimator => _settings.Estimator;

    /// <summary>Where each platform starts: the gliders, then the moorings.</summary>
    public IReadOnlyList<GeoPoint> Starts { get; }

    /// <summary>The platforms, ready for the real device code.</summary>
    public Deployment Deploy()
    {
        var clock = new SimulatedClock(_sea.Start);
        DeployedPlatform[] members =
        [
            .. Starts.Select(
                (_, i) =>
                    i < _scenario.Gliders
                        ? new DeployedPlatform(
                            $"glider-{i + 1}",
                            _settings with
                            {
                                Vehicle = Vehicle(i),
                            },
                            Platform(i, clock)
                        )
                        : new DeployedPlatform(
                            $"mooring-{i + 1 - _scenario.Gliders}",
                            _settings with
                            {
                                Mooring = new(_scenario.MooringSamples, _sea.End),
                            },
                            Platform(i, clock)
                        )
            ),
        ];
        return new(PackBytes, members, clock, _sea.End)
        {
            Updates = _updates,
            Share = _scenario.Share,
            Loss = _scenario.Loss,
            PowerCuts = _scenario.PowerCuts,
            Seed = _scenario.Seed,
        };
    }

    /// <summary>What an operator would be told of the gliders' limits at launch.</summary>
    public List<string> WarningsAtLaunch() =>
        _scenario.Gliders == 0 ? [] : LimitWarnings.For(Request(Starts[0]), Prior).AboutLimits();

    /// <summary>Why the gliders could not begin their survey, if they could not. It asks their own planner.</summary>
    public string? Impossibility()
    {
        Belief belief = new Estimator(Prior, Estimator).Belief;
        Plan first = Planner.Plan(
            belief,
            Request(Starts[0]) with
            {
                HorizonKm = _scenario.Vehicle.HorizonKm,
                Work = 0,
            }
        );
        if (first.Reason is PlanReason.BestRoute or PlanReason.KeptRoute)
        {
            return null;
        }

        string outcome = $"At its launch at {Starts[0]} a glider would be {first.Explanation}.";
        return string.Join(
            ' ',
            WarningsAtLaunch().Select(warning => char.ToUpperInvariant(warning[0]) + warning[1..]).Prepend(outcome)
        );
    }

    /// <summary>The readings of the same platforms on the same budget, with the gliders holding station.</summary>
    public IReadOnlyList<Reading>[] HoldStation() => FixedPlan(_ => []);

    /// <summary>The same, with the gliders sailing east-west lines.</summary>
    public IReadOnlyList<Reading>[] MowTheLawn() =>
        FixedPlan(glider => Lawnmower.Route(Prior, Request(Starts[glider]), glider, _scenario.Gliders));

    /// <summary>The readings that the first glider's sensor would have given along a track, at the same cadence.</summary>
    public IReadOnlyList<Reading> Follow(FlownTrack track)
    {
        var random = new SplitMix(_scenario.Seed << 16);
        List<Reading> readings = [];
        for (DateTimeOffset time = _sea.Start; time < _sea.End - (_settings.Cadence / 2); time += _settings.Cadence)
        {
            GeoPoint place = track.At(time - _sea.Start);
            if (Prior.Sea.CellAt(place) >= 0)
            {
                readings.Add(_scenario.Sensor.Read(Ocean, place, time, random));
            }
        }

        return readings;
    }

    private VehicleSettings Vehicle(int glider) =>
        _scenario.Vehicle with
        {
            FullRangeKm = _scenario.RangeKm,
            Seed = (_scenario.Seed << 16) + (ulong)glider,
        };

    private PlanRequest Request(GeoPoint from) =>
        new(from, _sea.Start, _scenario.RangeKm)
        {
            SpeedMps = _scenario.Vehicle.SpeedMps,
            Limits = _scenario.Vehicle.Limits,
        };

    private SimulatedPlatform Platform(int index, TimeProvider clock) =>
        new(
            Ocean,
            clock,
            Starts[index],
            index < _scenario.Gliders ? _scenario.Vehicle.SpeedMps : 0,
            (_scenario.Seed << 16) + (ulong)index
        )
        {
            Sensor = _scenario.Sensor,
            MeasuresCurrent = _scenario.KnowsCurrent,
        };

    /// <summary>Each glider follows a route that never changes, and each mooring samples at a fixed interval.</summary>
    private IReadOnlyList<Reading>[] FixedPlan(Func<int, List<GeoPoint>> route) =>
        [
            .. Starts.Select(
                (_, index) =>
                {
                    var clock = new SimulatedClock(_sea.Start);
                    SimulatedPlatform platform = Platform(index, clock);
                    bool isGlider = index < _scenario.Gliders;
                    platform.Steer(isGlider ? route(index) : []);
                    TimeSpan interval = isGlider
                        ? _settings.Cadence
                        : (_sea.End - _sea.Start) / _scenario.MooringSamples;
                    List<Reading> readings = [];
                    for (DateTimeOffset time = _sea.Start; time < _sea.End - (interval / 2); time += interval)
                    {
                        clock.Set(time);
                        readings.AddRange(platform.Sense(sample: true).Readings);
                    }

                    return readings;
                }
            ),
        ];

    private GeoPoint[] OpenWater()
    {
        Sea sea = Prior.Sea;
        foreach (
            double standOffKm in (double[])
                [
                    Math.Max(_scenario.Vehicle.Limits.StandOffKm, OpenWaterPixels * sea.Grid.PixelKm),
                    _scenario.Vehicle.Limits.StandOffKm,
                ]
        )
        {
            var waters = new Waters(
                Prior,
                Request(sea.Centre(0)) with
                {
                    Limits = _scenario.Vehicle.Limits with { StandOffKm = standOffKm },
                }
            );
            if (
                Enumerable
                    .Range(0, sea.Cells)
                    .Where(cell => waters.IsSafe(sea.PointOf(cell)))
                    .Select(sea.Centre)
                    .ToArray() is
                { Length: > 0 } open
            )
            {
                return open;
            }
        }

        throw new InputException("the stand-off, fence and keep-outs leave no water in this area to launch in.");
    }
}
