using ChlEdge.Ground.Ecosystem.Assimilation;
using ChlEdge.Ground.Statistics;

namespace ChlEdge.Ground.Ecosystem.Column;

/// <summary>Chooses the three numbers that most set one sea apart from another, by trying every combination of a few values.</summary>
internal static class ColumnTuning
{
    private const int Seasons = 24;

    private static readonly double[] WinterDepthsM = [25, 45, 70, 100, 150, 220];
    private static readonly double[] DeepNutrients = [1, 2, 4, 8, 16, 32];
    private static readonly double[] UpwellingsMDay = [0.002, 0.006, 0.02, 0.06, 0.2, 0.6];

    /// <summary>The column whose free year is nearest to the satellite's values. What a forcing file gives is left as it is.</summary>
    public static WaterColumn Fit(Forcing forcing, IReadOnlyList<Cycle> cycles, double stepHours, CancellationToken cancel)
    {
        double start = cycles[0].Day, seasonDays = SeaSeries.DaysPerYear / Seasons;
        ILookup<int, Observation> bySeason = cycles
            .SelectMany(cycle => cycle.Observations.Where(seen => seen.Instrument == Timeline.Satellite), (cycle, seen) => (cycle.Day, seen))
            .ToLookup(each => (int)Math.Round((each.Day - start) / seasonDays) % Seasons, each => each.seen);
        double[] upwellings = forcing.Given.UpwellingMDay is null ? UpwellingsMDay : [1];
        (double Nutrient, double Upwelling)[] trials = [.. DeepNutrients.SelectMany(_ => upwellings, (nutrient, upwelling) => (nutrient, upwelling))];
        return (forcing.Given.MixedLayerM is null ? WinterDepthsM : [forcing.WinterDepthM]).Select(BestFor).MinBy(fit => fit.Misfit).Column;

        (WaterColumn Column, double Misfit) BestFor(double winterDepthM)
        {
            cancel.ThrowIfCancellationRequested();
            var column = new WaterColumn(forcing with { WinterDepthM = winterDepthM, UpwellingMDay = 1 }, 0, stepHours);
            var stocks = new Stocks([.. trials.Select(trial => trial.Nutrient)]);
            trials.Select(trial => trial.Upwelling).ToArray().CopyTo(stocks.UpwellingFactors, 0);
            column.Run(stocks, start - (WaterColumn.SpinUpYears * SeaSeries.DaysPerYear), start);

            double[] misfits = new double[trials.Length];
            for (int season = 0; season < Seasons; season++)
            {
                for (int trial = 0; trial < trials.Length; trial++)
                {
                    misfits[trial] += bySeason[season].Sum(seen => Math.Pow(seen.Value - WaterColumn.ToState(stocks[seen.Element, trial]), 2) / seen.VarianceFactor);
                }

                column.Run(stocks, start + (season * seasonDays), start + ((season + 1) * seasonDays));
            }

            (double nutrient, double upwelling) = trials[Array.IndexOf(misfits, misfits.Min())];
            return (column with { Forcing = column.Forcing with { UpwellingMDay = upwelling }, DeepNutrient = nutrient }, misfits.Min());
        }
    }
}
