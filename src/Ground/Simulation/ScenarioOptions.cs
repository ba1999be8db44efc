using System.CommandLine;
using System.CommandLine.Parsing;
using ChlEdge.Device.Cli;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Simulation;

/// <summary>The options that describe a scenario. Those of the vehicle are the device's own.</summary>
internal sealed class ScenarioOptions
{
    private static readonly Scenario Defaults = new();

    private readonly Option<double> _days = Options.Number(
        "--days",
        "The length of the mission.",
        0.5,
        366,
        Defaults.Days
    );
    private readonly Option<int> _gliders = Options.Number(
        "--gliders",
        "How many gliders, all launched at one place.",
        0,
        50,
        Defaults.Gliders
    );
    private readonly Option<int> _moorings = Options.Number(
        "--moorings",
        "How many moorings, at places that the seed chooses.",
        0,
        50,
        Defaults.Moorings
    );
    private readonly Option<GeoPoint?> _launch = Options.Point(
        "--launch",
        "Where the gliders start. By default the seed chooses."
    );
    private readonly Option<double> _samples = Options.Number(
        "--samples-per-day",
        "What a mooring's energy allows.",
        0.01,
        144,
        Defaults.MooringSamplesPerDay
    );
    private readonly Option<double> _loss = Options.Number(
        "--loss",
        "The share of messages lost in each direction.",
        0,
        1,
        Defaults.Loss
    );
    private readonly Option<int> _powerCuts = Options.Number(
        "--power-cuts",
        "How many times a device loses power, in all.",
        0,
        100_000,
        Defaults.PowerCuts
    );
    private readonly Option<bool> _alone = new("--no-share")
    {
        Description = "The station does not relay readings and routes between platforms.",
    };
    private readonly Option<double> _eddies = Options.Number(
        "--eddies",
        "The top speed of made-up eddies, in m/s.",
        0,
        5,
        Defaults.EddyMps
    );
    private readonly Option<bool> _ignoreCurrent = new("--ignore-current")
    {
        Description = "The gliders plan as if the water were still.",
    };
    private readonly Option<double> _gain = Options.Number(
        "--sensor-gain",
        "What the sensors read, divided by the truth.",
        0.01,
        100,
        Defaults.Sensor.Gain
    );
    private readonly Option<double> _spikes = Options.Number(
        "--spikes",
        "The share of readings that are 5 to 50 times too high.",
        0,
        1,
        Defaults.Sensor.SpikeChance
    );
    private readonly Option<double> _quenching = Options.Number(
        "--quenching",
        "The share of fluorescence lost under an overhead sun. It needs --moving.",
        0,
        0.99,
        Defaults.Sensor.Quenching
    );
    private readonly Option<double> _sensorSd = Options.Number(
        "--sensor-sd",
        "The noise of one reading, in log10.",
        0,
        2,
        Defaults.Sensor.NoiseSdLog10
    );
    private readonly Option<double?> _biasSd = Options.Number(
        "--bias-sd",
        "The devices' doubt about the gain, in log10. By default 0.05, or the error of --sensor-gain.",
        0,
        2.0
    );
    private readonly PlanningOptions _planning;

    public ScenarioOptions(Command command)
    {
        foreach (
            Option option in (Option[])
                [
                    _days,
                    _gliders,
                    _moorings,
                    _launch,
                    _samples,
                    _loss,
                    _powerCuts,
                    _alone,
                    _eddies,
                    _ignoreCurrent,
                    _gain,
                    _spikes,
                    _quenching,
                    _sensorSd,
                    _biasSd,
                ]
        )
        {
            command.Add(option);
        }

        _planning = new(command, PolygonFile.Load);
    }

    /// <summary>A track sets the launch and the length of the mission, and the speed unless that is given.</summary>
    public Scenario Read(ParseResult parsed, FlownTrack track)
    {
        if (
            IsGiven(_days.Name)
            || IsGiven(_launch.Name)
            || parsed.GetValue(_gliders) != 1
            || parsed.GetValue(_moorings) != 0
        )
        {
            throw new InputException(
                "--track sets the days and the launch of one glider. Leave out --days, --launch, --gliders and --moorings."
            );
        }

        if (track.Days is < 1 or > 366)
        {
            throw new InputException($"the track lasts {track.Days:0.##} days, and a mission needs from 1 to 366.");
        }

        Scenario scenario = Read(parsed);
        double speedMps = IsGiven("--speed") ? scenario.Vehicle.SpeedMps : Math.Clamp(track.SpeedMps, 0.01, 50);
        return scenario with
        {
            Track = track,
            Days = track.Days,
            Launch = track.Launch,
            Vehicle = scenario.Vehicle with { SpeedMps = speedMps },
        };

        bool IsGiven(string option) => parsed.GetResult(option) is OptionResult { Implicit: false };
    }

    public Scenario Read(ParseResult parsed)
    {
        if (parsed.GetValue(_gliders) + parsed.GetValue(_moorings) == 0)
        {
            throw new InputException("there is nothing to simulate. Give --gliders or --moorings above 0.");
        }

        PlanRequest request = _planning.Read(parsed);
        double biasSd = parsed.GetValue(_biasSd)
            ?? Math.Max(Scenario.CalibratedSdLog10, Math.Abs(Math.Log10(parsed.GetValue(_gain))));
        return new()
        {
            Days = parsed.GetValue(_days),
            Gliders = parsed.GetValue(_gliders),
            Moorings = parsed.GetValue(_moorings),
            Seed = request.Seed,
            Launch = parsed.GetValue(_launch),
            Vehicle = new()
            {
                SpeedMps = request.SpeedMps,
                Limits = request.Limits,
                Goal = request.Goal,
                MapTime = request.MapTime,
                Work = request.Work,
            },
            MooringSamplesPerDay = parsed.GetValue(_samples),
            Estimator = new()
            {
                SensorSdLog10 = parsed.GetValue(_sensorSd),
                BiasSdLog10 = biasSd,
                DriftSdLog10PerDay = biasSd == 0 ? 0 : Defaults.Estimator.DriftSdLog10PerDay,
            },
            Sensor = new(
                parsed.GetValue(_sensorSd),
                parsed.GetValue(_gain),
                parsed.GetValue(_spikes),
                parsed.GetValue(_quenching)
            ),
            Current = request.MeasuredCurrent ?? default,
            EddyMps = parsed.GetValue(_eddies),
            KnowsCurrent = !parsed.GetValue(_ignoreCurrent),
            Share = !parsed.GetValue(_alone),
            Loss = parsed.GetValue(_loss),
            PowerCuts = parsed.GetValue(_powerCuts),
        };
    }
}
