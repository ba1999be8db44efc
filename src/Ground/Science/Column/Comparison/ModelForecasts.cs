namespace ChlEdge.Ground.Science.Column.Comparison;

/// <summary>A model's forecasts, for each region and then each held-out image.</summary>
internal sealed record ModelForecasts(string Name, RegionForecast[][] Forecasts);

/// <summary>How well a model forecast the regions' means in the clear held-out images. Errors are in log10.</summary>
/// <param name="Model">Its name.</param>
/// <param name="Rmse">The root mean square error. Every region counts alike.</param>
/// <param name="Gain">The percentage by which that is below climatology's.</param>
/// <param name="Bias">The mean of forecast less observed.</param>
/// <param name="Coverage">The share of images inside its 95% interval, if it gives one.</param>
/// <param name="RegionRmse">The error in each region that has a clear image.</param>
internal sealed record Skill(
    string Model,
    double Rmse,
    double Gain,
    double Bias,
    double? Coverage,
    double?[] RegionRmse
)
{
    public static Skill Of(ModelForecasts model, RegionObservation[][] heldOut)
    {
        (RegionObservation Seen, RegionForecast Guess)[][] regions =
        [
            .. heldOut.Zip(model.Forecasts, (seen, guesses) =>
                seen.Zip(guesses).Where(pair => pair.First.IsClear).ToArray()
            ),
        ];
        (RegionObservation Seen, RegionForecast Guess)[] all = [.. regions.SelectMany(pairs => pairs)];
        double rmse = Rms(all.Select(Miss)),
            yardstick = Rms(all.Select(pair => pair.Seen.Climatology - pair.Seen.Mean));
        return new(
            model.Name,
            rmse,
            yardstick > 1e-6 ? 100 * (1 - (rmse / yardstick)) : 0,
            all.Average(Miss),
            all[0].Guess.Sd is null ? null : all.Average(pair => Math.Abs(Miss(pair)) <= 1.96 * pair.Guess.Sd ? 1 : 0),
            [.. regions.Select(pairs => pairs.Length == 0 ? default(double?) : Rms(pairs.Select(Miss)))]
        );

        static double Miss((RegionObservation Seen, RegionForecast Guess) pair) => pair.Guess.Log10 - pair.Seen.Mean;
    }

    public static double Rms(IEnumerable<double> errors) => Math.Sqrt(errors.Average(error => error * error));
}
