using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>
/// Fits the free column's year to the satellite's. Every pair of a few winter depths and stores of nutrient is tried. Each
/// runs year after year, and after each year its upwelling is raised in the seasons that came out too poor.
/// </summary>
internal static class ColumnTuning
{
    private const int Seasons = 24;
    private const double SeasonDays = SeaSeries.DaysPerYear / Seasons;
    private const int Years = 14;

    // Chlorophyll goes about as the cube root of the nutrient's supply, so this corrects half of an error in a year.
    private const double Gain = 1.5;
    private const double LeastLogUpwelling = -3;
    private const double MostLogUpwelling = 0.7;

    // Mixing should explain what it can. A season with ten times the mean upwelling costs as much as an error of 0.1 in log10.
    private const double SwingCost = 0.01;
    private const double StrengthCost = 0.002;

    // Deep mixing into poor water and shallow mixing into rich look alike from above, so the usual values settle a tie.
    private const double OddnessCost = 0.02;
    private const double UsualDeepNutrient = 12;

    private static readonly double[] WinterDepthsM = [25, 45, 70, 100, 150, 220];
    private static readonly double[] DeepNutrients = [1, 2, 4, 6, 10, 16, 24, 36];

    // How much a season's upwelling answers for the error at its own start and at those of the next few.
    private static readonly double[] Blame = [0.15, 0.35, 0.35, 0.15];

    /// <summary>The column that fits best. What a forcing file gives is left as it is.</summary>
    public static WaterColumn Fit(
        Forcing forcing,
        IReadOnlyList<Cycle> cycles,
        double stepHours,
        CancellationToken cancel
    )
    {
        double start = cycles[0].Day;
        ILookup<int, Observation> bySeason = cycles
            .SelectMany(
                cycle => cycle.Observations.Where(seen => seen.Instrument == CycleBuilder.Satellite),
                (cycle, seen) => (cycle.Day, seen)
            )
            .ToLookup(each => (int)Math.Round((each.Day - start) / SeasonDays) % Seasons, each => each.seen);
        double total = bySeason.Sum(Weight);
        Target[] targets =
        [
            .. Enumerable
                .Range(0, Seasons)
                .Select(season => bySeason[season])
                .Select(season => new Target(
                    season.Sum(seen => seen.Value / seen.VarianceFactor / Weight(season)),
                    Weight(season) * Seasons / total
                )),
        ];
        return (forcing.Given.MixedLayerM is null ? WinterDepthsM : [forcing.WinterDepthM])
            .SelectMany(depthM =>
                Trials(new(forcing with { WinterDepthM = depthM }, 0, stepHours), start, targets, cancel)
            )
            .MinBy(trial => trial.Cost + (OddnessCost * Oddness(trial.Column)))
            .Column;

        double Oddness(WaterColumn column) =>
            Math.Pow(Math.Log10(column.Forcing.WinterDepthM / forcing.WinterDepthM), 2)
            + Math.Pow(Math.Log10(column.DeepNutrient / UsualDeepNutrient), 2);

        static double Weight(IEnumerable<Observation> season) => season.Sum(seen => 1 / seen.VarianceFactor);
    }

    private static IEnumerable<(WaterColumn Column, double Cost)> Trials(
        WaterColumn column,
        double start,
        Target[] targets,
        CancellationToken cancel
    )
    {
        // Upwelling is tuned as factors on the forcing's.
        bool isFree = column.Forcing.Given.UpwellingMDay is null;
        var stocks = new ColumnStates(DeepNutrients);
        double[][] logFactors = [.. DeepNutrients.Select(_ => new double[Seasons])],
            misses = [.. DeepNutrients.Select(_ => new double[Seasons])];
        for (int yearsLeft = isFree ? Years : WaterColumn.SpinUpYears; yearsLeft >= 0; yearsLeft--)
        {
            cancel.ThrowIfCancellationRequested();
            for (int season = 0; season < Seasons; season++)
            {
                for (int trial = 0; trial < stocks.Count; trial++)
                {
                    misses[trial][season] =
                        targets[season].State - WaterColumn.ToState(stocks[CycleBuilder.Surface, trial]);
                    stocks.UpwellingFactors[trial] = double.Exp10(logFactors[trial][season]);
                }

                double day = start + ((season - (yearsLeft * Seasons)) * SeasonDays);
                column.Run(stocks, day, day + SeasonDays);
            }

            logFactors =
                isFree && yearsLeft is > 0 and < Years
                    ? [.. logFactors.Zip(misses, (logs, missed) => Corrected(logs, missed, targets))]
                    : logFactors;
        }

        double[] middles =
        [
            .. Enumerable.Range(0, Seasons + 1).Select(season => start + ((season + 0.5) * SeasonDays)),
        ];
        return DeepNutrients.Select(
            (nutrient, trial) =>
            {
                double[] logs = logFactors[trial];
                var upwelling = new YearlySeries(
                    middles,
                    [.. logs.Append(logs[0]).Select(log => Forcing.UsualUpwellingMDay * double.Exp10(log))]
                );
                double misfit = misses[trial].Zip(targets, (miss, target) => target.Weight * miss * miss).Average(),
                    mean = logs.Average();
                return (
                    column with
                    {
                        DeepNutrient = nutrient,
                        Forcing = column.Forcing with { UpwellingMDay = upwelling },
                    },
                    misfit
                        + (SwingCost * logs.Average(log => (log - mean) * (log - mean)))
                        + (StrengthCost * mean * mean)
                );
            }
        );
    }

    private static double[] Corrected(double[] logFactors, double[] misses, Target[] targets)
    {
        double mean = logFactors.Average(),
            usual = Math.Log10(Forcing.UsualUpwellingMDay);
        return
        [
            .. logFactors.Select(
                (log, season) =>
                {
                    // The weight starts above zero so that a season that clouds nearly always hide is corrected only a little.
                    double miss = 0;
                    double weight = 0.1;
                    for (int later = 0; later < Blame.Length; later++)
                    {
                        int at = (season + later) % Seasons;
                        miss = miss + (Blame[later] * targets[at].Weight * misses[at]);
                        weight = weight + (Blame[later] * targets[at].Weight);
                    }

                    // The slope of the swing's cost, over that of chlorophyll against supply.
                    double pull = 3 * SwingCost * (log - mean);
                    return Math.Clamp(
                        log + (Gain * ((miss / weight) - pull)),
                        LeastLogUpwelling - usual,
                        MostLogUpwelling - usual
                    );
                }
            ),
        ];
    }

    /// <summary>The satellite's mean at the start of a season, and how well that is known beside the average season.</summary>
    private readonly record struct Target(double State, double Weight);
}
