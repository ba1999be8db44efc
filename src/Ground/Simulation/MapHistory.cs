using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// The maps that a set of readings gave through a mission, and how wrong they were. Errors are RMS in log10.
/// </summary>
internal sealed class MapHistory
{
    private const int Snapshots = 20;

    // A mooring's own series is judged more often than the map, which is dearer.
    private const int ChecksPerSnapshot = 24;

    /// <param name="layout">The prior, the ocean and the moorings' sites.</param>
    /// <param name="sea">The mission's times, and the image that it ends on.</param>
    /// <param name="scenario">Which of the platforms are moorings.</param>
    /// <param name="readings">Each platform's readings.</param>
    public MapHistory(
        ScenarioLayout layout,
        HeldOutSea sea,
        Scenario scenario,
        IReadOnlyList<IReadOnlyList<Reading>> readings
    )
    {
        Readings = readings;
        EstimatorSettings settings = layout.Estimator with { Sensors = Math.Max(1, readings.Count) };
        var estimator = new Estimator(layout.Prior, settings);
        var updates = new Queue<Prior>(layout.Updates);
        List<(Reading Reading, int Sensor)> merged = [];
        Queue<(Reading Reading, int Sensor)> waiting = new(
            readings
                .SelectMany((own, sensor) => own.Select(reading => (reading, sensor)))
                .OrderBy(next => next.reading.Time)
        );
        int[] sites = [.. layout.Starts.Skip(scenario.Gliders).Select(layout.Prior.Sea.CellAt)];
        List<double> siteErrors = [];
        for (int check = 1; check <= Snapshots * ChecksPerSnapshot; check++)
        {
            bool isLast = check == Snapshots * ChecksPerSnapshot;
            DateTimeOffset time = isLast
                ? sea.End
                : sea.Start + ((sea.End - sea.Start) * check / (Snapshots * ChecksPerSnapshot));
            while (updates.TryPeek(out Prior? update) && update.ValidFrom <= time)
            {
                // As on the board, a new pack meets the readings so far again.
                estimator = new(updates.Dequeue(), settings);
                merged.ForEach(earlier => estimator.Assimilate(earlier.Reading, earlier.Sensor));
            }

            while (waiting.TryPeek(out (Reading Reading, int Sensor) next) && (next.Reading.Time <= time || isLast))
            {
                estimator.Assimilate(next.Reading, next.Sensor);
                merged.Add(waiting.Dequeue());
            }

            if (isLast)
            {
                estimator.Flush();
            }

            siteErrors.AddRange(
                sites.Select(cell => estimator.Belief.At(cell, time).Log10 - layout.Ocean.Log10Chl(cell, time))
            );
            if (check % ChecksPerSnapshot == 0)
            {
                Estimate[] map = estimator.Belief.Map(time);
                double[] errors =
                [
                    .. map.Select((estimate, cell) => estimate.Log10 - layout.Ocean.Log10Chl(cell, time)),
                ];
                double covered = errors
                    .Zip(map)
                    .Average(cell => Math.Abs(cell.First) <= 1.96 * cell.Second.SdLog10 ? 1.0 : 0);
                History.Add(new(time, map, Rms(errors), covered));
            }
        }

        (Estimate Estimate, float Truth)[] seen =
        [
            .. History[^1].Map.Zip(sea.Truth).Where(cell => float.IsFinite(cell.Second)),
        ];
        Error = Rms(seen.Select(cell => cell.Estimate.Log10 - cell.Truth));
        Coverage = seen.Average(cell =>
            Math.Abs(cell.Estimate.Log10 - cell.Truth) <= 1.96 * cell.Estimate.SdLog10 ? 1.0 : 0
        );
        SiteError = sites.Length > 0 ? Rms(siteErrors) : null;
        SensorGain = estimator.Belief.Sensor().Gain.Value;
    }

    public IReadOnlyList<IReadOnlyList<Reading>> Readings { get; }

    /// <summary>The map at even steps through the mission, each from the readings up to then.</summary>
    public List<Snapshot> History { get; } = [];

    /// <summary>The last map's error, where the last image saw the sea.</summary>
    public double Error { get; }

    /// <summary>The share of that image inside the last map's 95% interval.</summary>
    public double Coverage { get; }

    /// <summary>The error of all the maps.</summary>
    public double MissionError => Rms(History.Select(snapshot => snapshot.Error));

    /// <summary>The share of the ocean inside the 95% intervals of all the maps.</summary>
    public double MissionCoverage => History.Average(snapshot => snapshot.Coverage);

    /// <summary>The error through the mission at the moorings themselves.</summary>
    public double? SiteError { get; }

    /// <summary>What the first platform's sensor is believed to read, divided by the truth.</summary>
    public double SensorGain { get; }

    /// <summary>The root mean square of the values that are numbers.</summary>
    public static double Rms(IEnumerable<double> errors) =>
        Math.Sqrt(errors.Where(double.IsFinite).Average(error => error * error));
}

/// <summary>A map, its error against the ocean at its time, and the share of that ocean in its 95% interval.</summary>
internal sealed record Snapshot(DateTimeOffset Time, Estimate[] Map, double Error, double Coverage);
