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

    private const int MostNeighbours = 4;
    private const double SlowSteps = 12;

    // Across missing dates, and beyond the archive, what is known fades by this much in each step.
    private const double Fading = 0.7;
    private const float Damping = 0.95f;

    public static RegionalForecast Fit(AnomalyHistory history, SoftRegions regions, ForecastSettings settings, Job job)
    {
        Dense<float> observed = regions.Means(history.Rough),
            known = observed.Clone(),
            expected = new(history.Count, regions.Map.Count);
        regions.Map.Means(history.Anomalies.Values, out Dense<float> coverage);
        Dense<double>[] covariates =
        [
            .. settings.Covariates.Select(covariate => covariate.Anomalies(history, regions.Map)),
        ];
        int[] strides = history.Strides();
        (Cases Cases, ForwardChoice? Choice)[] fits = job.Map("fitting regions", regions.Map.Count, Learn);
        for (int image = 1; image < history.Count; image++)
        {
            for (int region = 0; region < fits.Length; region++)
            {
                // A curve may run wild beyond what it has seen, so no forecast leaves the range of the training images.
                (Cases cases, ForwardChoice? choice) = fits[region];
                expected[image, region] = choice is null
                    ? 0
                    : (float)Math.Clamp(choice.Model.Predict(Variables(region, image)), cases.Y.Min(), cases.Y.Max());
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
                [.. images.SelectMany(image => Variables(region, image))],
                images.Length,
                Names(region).Count()
            );
            var cases = new Cases(variables, [.. images.Select(image => (double)observed[image, region])]);
            return (
                cases,
                cases.Count < ForwardChoice.FewestCases ? null : ForwardChoice.Of(cases, settings.Regression)
            );
        }

        IEnumerable<int> Neighbours(int region) => regions.Neighbours[region].Take(MostNeighbours);

        IEnumerable<string> Names(int region) =>
            [
                "own last",
                "own before last",
                "own slow mean",
                .. Neighbours(region).Select(other => $"region {other + 1}"),
                .. settings.Covariates.Select(covariate => covariate.Name),
            ];

        double[] Variables(int region, int image)
        {
            double fresh = Math.Pow(Fading, strides[image] - 1);
            double slow = 0;
            for (int earlier = Math.Max(0, image - (int)(4 * SlowSteps)); earlier < image; earlier++)
            {
                slow =
                    double.Lerp(slow, known[earlier, region], 1 / SlowSteps)
                    * (strides[earlier + 1] == 1 ? 1 : Math.Pow(1 - (1 / SlowSteps), strides[earlier + 1] - 1));
            }

            return
            [
                fresh * known[image - 1, region],
                image < 2 ? 0 : fresh * known[image - 2, region],
                slow,
                .. Neighbours(region).Select(other => fresh * known[image - 1, other]),
                .. covariates.Select(covariate => covariate[image, region]),
            ];
        }

        RegionReport Report(int region, Cases cases, ForwardChoice? choice)
        {
            IEnumerable<VariableEffect> effects = choice is null
                ? []
                : Names(region)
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
