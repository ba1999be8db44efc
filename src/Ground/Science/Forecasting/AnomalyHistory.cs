using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// The anomalies that models work on. A model is fitted to the training images only, and then predicts every image from
/// those before it. Images beyond the archive are blank, so a forecast of several steps is no special case.
/// </summary>
/// <param name="Anomalies">Departures from the seasonal cycle. The cycle has seen none of them: a training image's was fitted to other years.</param>
/// <param name="Rough">The same without gaps, each image filled from itself alone.</param>
/// <param name="Training">How many of the first images a model may be fitted to.</param>
/// <param name="Known">How many are from the archive, and not beyond it.</param>
/// <param name="Season">For each image, the size of anomalies at its time of year, relative to the whole year.</param>
/// <param name="CellSd">The size of each cell's anomalies.</param>
internal sealed record AnomalyHistory(
    SeaSeries Anomalies,
    Dense<float> Rough,
    int Training,
    int Known,
    float[] Season,
    float[] CellSd
)
{
    // Forecasts need the covariance only roughly, and fit it often.
    private const int Pairs = 12_000;

    public int Count => Anomalies.Count;

    public int Cells => Anomalies.Sea.Cells;

    public static (AnomalyHistory History, SeasonalCycle Cycle) Of(SeaSeries series, int training, int known, Job job)
    {
        (SeasonalCycle cycle, SeaSeries trained) = SeasonalCycle.Fit(series.Slice(..training), job.Cancel);
        SeaSeries anomalies = cycle.Anomalies(series);
        trained.Values.CopyTo(anomalies.Values);
        var spread = new SeasonalSpread(trained);
        return (
            new(
                anomalies,
                RoughFill.Of(anomalies, job),
                training,
                known,
                [.. series.Days.Select(day => (float)spread.At(day))],
                CellSpread.Of(trained)
            ),
            cycle
        );
    }

    /// <summary>The anomalies at unit variance in every cell and season, which brings them closer to the stationary field that a covariance model assumes.</summary>
    public SeaSeries Standardised() => CellSpread.Divide(Anomalies, CellSd, Season);

    /// <summary>The space-time correlation of the training images, with the blocks of a given model or else the best ones.</summary>
    public GneitingModel FitCorrelation(GneitingModel? family, Job job)
    {
        SeaSeries standard = CellSpread.Divide(Anomalies.Slice(..Training), CellSd, Season);
        var empirical = EmpiricalCovariance.Of(
            standard,
            Math.Clamp(Training / 4, 1, CovarianceStudy.UsualLags),
            job,
            Pairs
        );
        return (
            family is null
                ? GneitingFit.Staged(empirical, job)
                : GneitingFit.Of(empirical, new(family.Spatial, family.Temporal))
        ).Model;
    }

    /// <summary>The whole steps from each image back to the one before it.</summary>
    public int[] Strides()
    {
        double stepDays = Anomalies.Slice(..Training).StepDays;
        return
        [
            1,
            .. Anomalies
                .Days.Skip(1)
                .Zip(Anomalies.Days, (later, earlier) =>
                    (int)Math.Clamp(Math.Round((later - earlier) / stepDays), 1, ForecastSettings.MostSteps)
                ),
        ];
    }

    /// <summary>Each cell's last anomaly before each image.</summary>
    public Dense<float> Persisted()
    {
        var last = new Dense<float>(Count, Cells);
        for (int image = 1; image < Count; image++)
        {
            GapKernels.Patch(Anomalies.Values[image - 1], last[image - 1], last[image]);
        }

        return last;
    }
}
