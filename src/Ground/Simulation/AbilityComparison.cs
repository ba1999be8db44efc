using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>Measures what each of the device's abilities is worth. Each seed ends on another image, and both sides of a contest share it.</summary>
internal static class AbilityComparison
{
    private const double Quenching = 0.4;

    // Eddies whose cores a glider can nearly stem, and eddies that sweep it away.
    private static readonly double[] EddiesMps = [0.3, 0.6];

    // A mooring's choice of times matters when samples are scarce and seasons differ.
    private const int Moorings = 4;
    private const double MooringDays = 360;
    private static readonly int[] MooringWaitDays = [10, 3];

    private static readonly ILogger Quiet = NullLogger.Instance;

    public static async Task<List<Contest>> RunAsync(
        Archive archive,
        Scenario basis,
        int seeds,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        List<Contest> contests = [];
        Image[] endings = HeldOutSea.Endings(archive);
        for (int seed = 0; seed < seeds; seed++)
        {
            // Every third clear image, so that missions do not overlap and the seasons all have a turn.
            DateTimeOffset end = endings[3 * seed % ((endings.Length + 1) / 2)].Time;
            log.Inform($"Seed {seed + 1} of {seeds}: missions to {end:yyyy-MM-dd}.");
            var sea = HeldOutSea.From(archive, basis.Days, end, Quiet, moving: true, cancel);
            Scenario one = basis with { Gliders = 1, Moorings = 0, Seed = basis.Seed + (ulong)seed },
                three = one with { Gliders = 3 };

            Rehearsal clean = await Run(sea, one);
            Add("one glider", "holding station", clean.Planned, clean.Holding);
            Add("one glider", "a lawnmower", clean.Planned, clean.Lawnmower!);
            Add(
                "three gliders that share",
                "three that do not",
                await Fly(three),
                await Fly(three with { Share = false })
            );
            foreach (Scenario adrift in EddiesMps.Select(speed => one with { EddyMps = speed }))
            {
                Add(
                    "planning with the current",
                    $"ignoring eddies of {adrift.EddyMps} m/s",
                    await Fly(adrift),
                    await Fly(adrift with { KnowsCurrent = false })
                );
            }

            // A device cannot know that its sensor is the clean one, so both have the usual doubt about the gain.
            Scenario wary = one with { Estimator = new() },
                faulty = wary with { Sensor = one.Sensor with { Gain = 2, SpikeChance = 0.03, Quenching = Quenching } };
            MapHistory spoilt = await Fly(faulty);
            Add("a faulty sensor", "a clean one", spoilt, await Fly(wary));
            Add("a faulty sensor", "the same, taken at its word", spoilt, await Fly(Credulous(faulty)));

            // Over a year, doubt about fouling would swamp any schedule, so these sensors are known to be wiped.
            var year = HeldOutSea.From(archive, MooringDays, end, Quiet, moving: true, cancel);
            Scenario moored = one with
            {
                Days = MooringDays,
                Gliders = 0,
                Moorings = Moorings,
                Share = false,
                Estimator = one.Estimator with { DriftSdLog10PerDay = 0 },
            };
            foreach (int days in MooringWaitDays)
            {
                Rehearsal run = await Run(
                    year,
                    moored with
                    {
                        MooringSamplesPerDay = 1.0 / days,
                        Sensor = one.Sensor with { Quenching = Quenching },
                    }
                );
                Add("adaptive moorings", $"a sample every {days} days", run.Planned, run.Holding);
            }

            async Task<MapHistory> Fly(Scenario scenario) => (await Run(sea, scenario)).Planned;
        }

        return contests;

        Task<Rehearsal> Run(HeldOutSea sea, Scenario scenario) => Rehearsal.RunAsync(sea, scenario, Quiet, cancel);

        void Add(string with, string without, MapHistory able, MapHistory unable)
        {
            if (contests.Find(known => (known.With, known.Without) == (with, without)) is not { } contest)
            {
                contests.Add(contest = new(with, without));
            }

            contest.Add(able, unable);
        }
    }

    /// <summary>The device assumes a perfect gain and no quenching, and lets every value through.</summary>
    private static Scenario Credulous(Scenario scenario) =>
        scenario with
        {
            Estimator = scenario.Estimator with
            {
                BiasSdLog10 = 0,
                DriftSdLog10PerDay = 0,
                QuenchingLog10 = 0,
                Quality = new()
                {
                    GateSigmas = 1e3,
                    SpikeSuspectLog10 = 10,
                    SpikeFailLog10 = 10,
                },
            },
        };
}
