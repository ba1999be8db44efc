using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>What a region's mean is forecast from: its own past, its neighbours' and any covariates.</summary>
/// <param name="history">The images.</param>
/// <param name="regions">The regions.</param>
/// <param name="covariates">The covariates.</param>
/// <param name="known">Each region's mean in each image. Beyond the archive it fills with forecasts as they are made.</param>
internal sealed class RegionPredictors(
    AnomalyHistory history,
    SoftRegions regions,
    IReadOnlyList<Covariate> covariates,
    Dense<float> known
)
{
    private const int MostNeighbours = 4;
    private const double SlowSteps = 12;

    // Across missing dates, and beyond the archive, what is known fades by this much in each step.
    private const double Fading = 0.7;

    private readonly int[] _strides = history.Strides();
    private readonly Dense<double>[] _covariates =
    [
        .. covariates.Select(covariate => covariate.Anomalies(history, regions.Map)),
    ];

    public IEnumerable<string> Names(int region) =>
        [
            "own last",
            "own before last",
            "own slow mean",
            .. Neighbours(region).Select(other => $"region {other + 1}"),
            .. covariates.Select(covariate => covariate.Name),
        ];

    public double[] Values(int region, int image)
    {
        double fresh = Math.Pow(Fading, _strides[image] - 1);
        double slow = 0;
        for (int earlier = Math.Max(0, image - (int)(4 * SlowSteps)); earlier < image; earlier++)
        {
            int missed = _strides[earlier + 1] - 1;
            slow =
                double.Lerp(slow, known[earlier, region], 1 / SlowSteps)
                * (missed == 0 ? 1 : Math.Pow(1 - (1 / SlowSteps), missed));
        }

        return
        [
            fresh * known[image - 1, region],
            image < 2 ? 0 : fresh * known[image - 2, region],
            slow,
            .. Neighbours(region).Select(other => fresh * known[image - 1, other]),
            .. _covariates.Select(covariate => covariate[image, region]),
        ];
    }

    private IEnumerable<int> Neighbours(int region) => regions.Neighbours[region].Take(MostNeighbours);
}
