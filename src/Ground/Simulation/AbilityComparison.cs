using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Measures what each of the device's abilities is worth. Each seed ends on another image, and both sides of a contest
/// share it.
/// </summary>
internal sealed class AbilityComparison
{
    private const double Quenching = 0.4;
    private const int MostLawnmowers = 4;

    // A pack of daily images needs a few weeks of them.
    private const double DaysOfHistory = 21;

    // Eddies whose cores a glider can nearly stem, and eddies that sweep it away.
    private static readonly double[] EddiesMps = [0.3, 0.6];

    // A mooring's choice of times matters when samples are scarce and seasons differ.
    private const int Moorings = 4;
    private const double MooringDays = 360;
    private static readonly int[] MooringWaitDays = [10, 3];

    private static readonly ILogger Quiet = NullLogger.Instance;

    private readonly List<Contest> _contests = [];
    private readonly List<double>[] _lawnmowerErrors =
    [
        .. Enumerable.Range(0, MostLawnmowers + 1).Select(_ => new List<double>()),
    ];
    private readonly CancellationToken _cancel;

    private AbilityComparison(CancellationToken cancel) => _cancel = cancel;

    /// <param name="source">The sea.</param>
    /// <param name="basis">The mission that each contest varies.</param>
    /// <param name="seeds">How many missions each contest has.</param>
    /// <param name="onlyRoutes">Whether to stop at one glider's route against the fixed plans.</param>
    /// <param name="job">The job.</param>
    public static async Task<ComparisonResult> RunAsync(
        SeaSource source,
        Scenario basis,
        int seeds,
        bool onlyRoutes,
        Job job
    )
    {
        var comparison = new AbilityComparison(job.Cancel);
        DateTimeOffset[] ends = Ends(source.Archive, basis.Days, seeds);
        bool hasYears = (ends.Min() - source.Archive.Images[0].Time).TotalDays > 2 * MooringDays;
        foreach (IGrouping<DateTimeOffset, int> period in Enumerable.Range(0, seeds).GroupBy(seed => ends[seed]))
        {
            HeldOutSea sea = source.HoldOut(basis.Days, period.Key, moving: true, Quiet, job.Cancel);
            foreach (int seed in period)
            {
                job.Log.Inform($"Seed {seed + 1} of {seeds}: missions to {period.Key:yyyy-MM-dd}.");
                Scenario one = basis with { Gliders = 1, Moorings = 0, Seed = basis.Seed + (ulong)seed };
                await comparison.CompareRoutesAsync(sea, one);
                if (!onlyRoutes)
                {
                    await comparison.CompareFleetsAndCurrentsAsync(sea, one);
                    await comparison.CompareSensorsAsync(sea, one);
                }

                if (!onlyRoutes && hasYears)
                {
                    var year = HeldOutSea.From(
                        source.Archive,
                        MooringDays,
                        period.Key,
                        Quiet,
                        moving: true,
                        job.Cancel
                    );
                    await comparison.CompareMooringsAsync(year, one);
                }
            }
        }

        return new(
            comparison._contests,
            [.. comparison._lawnmowerErrors.Select(MapHistory.Rms)],
            ends.Distinct().Count()
        );
    }

    /// <summary>The end of each seed's mission. Missions do not overlap, unless the archive is too short and they repeat.</summary>
    private static DateTimeOffset[] Ends(Archive archive, double days, int seeds)
    {
        DateTimeOffset[] clear = [.. HeldOutSea.Endings(archive).Select(image => image.Time)];
        if (!HeldOutSea.IsDaily(archive))
        {
            // Every third clear image, so that the seasons all have a turn.
            return [.. Enumerable.Range(0, seeds).Select(seed => clear[3 * seed % ((clear.Length + 1) / 2)])];
        }

        DateTimeOffset earliest = archive.Images[0].Time.AddDays(DaysOfHistory + days);
        List<DateTimeOffset> apart = [clear[0]];
        foreach (DateTimeOffset end in clear.Where(end => end >= earliest))
        {
            if (end <= apart[^1].AddDays(-days))
            {
                apart.Add(end);
            }
        }

        return [.. Enumerable.Range(0, seeds).Select(seed => apart[seed % apart.Count])];
    }

    private async Task CompareRoutesAsync(HeldOutSea sea, Scenario one)
    {
        Rehearsal clean = await RehearseAsync(sea, one);
        Add("one glider", "holding station", clean.Planned, clean.Holding);
        Add("one glider", "a lawnmower", clean.Planned, clean.Lawnmower!);
        _lawnmowerErrors[0].Add(clean.PackAlone.MissionError);
        _lawnmowerErrors[1].Add(clean.Lawnmower!.MissionError);
        for (int gliders = 2; gliders <= MostLawnmowers; gliders++)
        {
            _lawnmowerErrors[gliders].Add(clean.Lawnmowers(gliders).MissionError);
        }
    }

    private async Task CompareFleetsAndCurrentsAsync(HeldOutSea sea, Scenario one)
    {
        Scenario three = one with { Gliders = 3 };
        MapHistory sharing = await FlyAsync(sea, three);
        Add(
            "three gliders that share",
            "three that do not",
            sharing,
            await FlyAsync(sea, three with { Share = false })
        );
        foreach (Scenario adrift in EddiesMps.Select(speed => one with { EddyMps = speed }))
        {
            MapHistory knowing = await FlyAsync(sea, adrift);
            MapHistory ignoring = await FlyAsync(sea, adrift with { KnowsCurrent = false });
            Add("planning with the current", $"ignoring eddies of {adrift.EddyMps} m/s", knowing, ignoring);
        }
    }

    private async Task CompareSensorsAsync(HeldOutSea sea, Scenario one)
    {
        // A device cannot know that its sensor is the clean one, so both have the usual doubt about the gain.
        Scenario wary = one with { Estimator = new() };
        Scenario faulty = wary with
        {
            Sensor = one.Sensor with { Gain = 2, SpikeChance = 0.03, Quenching = Quenching },
        };
        MapHistory spoilt = await FlyAsync(sea, faulty);
        Add("a faulty sensor", "a clean one", spoilt, await FlyAsync(sea, wary));
        Add("a faulty sensor", "the same, taken at its word", spoilt, await FlyAsync(sea, Credulous(faulty)));
    }

    private async Task CompareMooringsAsync(HeldOutSea year, Scenario one)
    {
        // Over a year, doubt about fouling would swamp any schedule, so these sensors are known to be wiped.
        Scenario moored = one with
        {
            Days = MooringDays,
            Gliders = 0,
            Moorings = Moorings,
            Share = false,
            Estimator = one.Estimator with { DriftSdLog10PerDay = 0 },
            Sensor = one.Sensor with { Quenching = Quenching },
        };
        foreach (int days in MooringWaitDays)
        {
            Rehearsal run = await RehearseAsync(year, moored with { MooringSamplesPerDay = 1.0 / days });
            Add("adaptive moorings", $"a sample every {days} days", run.Planned, run.Holding);
        }
    }

    private Task<Rehearsal> RehearseAsync(HeldOutSea sea, Scenario scenario) =>
        Rehearsal.RunAsync(sea, scenario, Quiet, _cancel);

    private async Task<MapHistory> FlyAsync(HeldOutSea sea, Scenario scenario) =>
        (await RehearseAsync(sea, scenario)).Planned;

    private void Add(string with, string without, MapHistory able, MapHistory unable)
    {
        if (_contests.Find(known => known.With == with && known.Without == without) is not { } contest)
        {
            contest = new(with, without);
            _contests.Add(contest);
        }

        contest.Add(able, unable);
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
