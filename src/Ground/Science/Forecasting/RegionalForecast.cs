using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>How much one variable moves a region's forecast.</summary>
/// <param name="Name">The variable.</param>
/// <param name="Effect">The standard deviation of its term, negative if the forecast falls as it rises.</param>
internal sealed record VariableEffect(string Name, double Effect);

/// <summary>One region's model, for reports.</summary>
/// <param name="Region">Its number, from 1.</param>
/// <param name="Cells">Its size.</param>
/// <param name="Regression">The kind that was used, or null if clouds leave too few images to fit one.</param>
/// <param name="ValidationRmse">Each kind's error on the regional mean, forward in time within the training images.</param>
/// <param name="SeasonalRmse">The seasonal cycle's error there.</param>
/// <param name="Variables">The largest effect first.</param>
internal sealed record RegionReport(
    int Region,
    int Cells,
    RegressionKind? Regression,
    IReadOnlyDictionary<RegressionKind, double> ValidationRmse,
    double? SeasonalRmse,
    IReadOnlyList<VariableEffect> Variables
);

/// <summary>Forecasts each region's mean anomaly from its own past, its neighbours' and any covariates.</summary>
/// <param name="Observed">A row for each image and a column for each region: the mean anomaly, which is zero under complete cloud.</param>
/// <param name="Coverage">Likewise the share of the region that was seen.</param>
/// <param name="Expected">Likewise its forecast.</param>
/// <param name="Reports">Each region's model.</param>
internal sealed record RegionalForecast(
    Dense<float> Observed,
    Dense<float> Coverage,
    Dense<float> Expected,
    IReadOnlyList<RegionReport> Reports
)
{
    /// <summary>With less of a region seen, its mean is neither learnt from nor scored.</summary>
    public const float LeastCoverage = 0.2f;

    private const float Damping = 0.95f;

    public static RegionalForecast Fit(AnomalyHistory history, SoftRegions regions, ForecastSettings settings, Job job)
    {
        Dense<float> observed = regions.Means(history.Rough),
            known = observed.Clone(),
            expected = new(history.Count, regions.Map.Count);
        regions.Map.Means(history.Anomalies.Values, out Dense<float> coverage);
        var predictors = new RegionPredictors(history, regions, settings.Covariates, known);
        (Cases Cases, ForwardChoice? Choice)[] fits = job.Map("fitting regions", regions.Map.Count, Learn);
        for (int image = 1; image < history.Count; image++)
        {
            for (int region = 0; region < fits.Length; region++)
            {
                // A curve may run wild beyond what it has seen, so no forecast leaves the range of the training images.
                (Cases cases, ForwardChoice? choice) = fits[region];
                expected[image, region] = choice is null
                    ? 0
                    : (float)
                        Math.Clamp(
                            choice.Model.Predict(predictors.Values(region, image)),
                            cases.Y.Min(),
                            cases.Y.Max()
                        );
                known[image, region] = image < history.Known ? known[image, region] : Damping * expected[image, region];
            }
        }

        return new(
            observed,
            coverage,
            expected,
            [.. fits.Select((fit, region) => Report(region, fit.Cases, fit.Choice))]
        );

        (Cases, ForwardChoice?) Learn(int region)
        {
            int[] images =
            [
                .. Enumerable.Range(1, history.Training - 1).Where(image => coverage[image, region] >= LeastCoverage),
            ];
            var variables = new Dense<double>(
                [.. images.SelectMany(image => predictors.Values(region, image))],
                images.Length,
                predictors.Names(region).Count()
            );
            var cases = new Cases(variables, [.. images.Select(image => (double)observed[image, region])]);
            return (
                cases,
                cases.Count < ForwardChoice.FewestCases ? null : ForwardChoice.Of(cases, settings.Regression)
            );
        }

        RegionReport Report(int region, Cases cases, ForwardChoice? choice)
        {
            IEnumerable<VariableEffect> effects = choice is null
                ? []
                : predictors
                    .Names(region)
                    .Select((name, variable) => new VariableEffect(name, cases.Effect(choice.Model, variable)));
            IReadOnlyDictionary<RegressionKind, double> errors = choice?.Rmse
                ?? new Dictionary<RegressionKind, double>();
            return new(
                region + 1,
                regions.Map.Sizes[region],
                choice?.Kind,
                errors,
                choice?.ZeroRmse,
                [.. effects.OrderByDescending(effect => Math.Abs(effect.Effect))]
            );
        }
    }
}
