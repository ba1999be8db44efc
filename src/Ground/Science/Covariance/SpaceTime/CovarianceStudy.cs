using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>The space-time covariance of an archive's anomalies, and the models fitted to it, best first.</summary>
internal sealed record CovarianceStudy(EmpiricalCovariance Empirical, IReadOnlyList<GneitingFit> Fits)
{
    public const int FewestImages = 12;
    public const int UsualLags = 6;

    /// <param name="series">The archive.</param>
    /// <param name="mostLag">The longest lag, in steps.</param>
    /// <param name="spatial">The one spatial block to try, or null for all.</param>
    /// <param name="temporal">The one temporal block to try, or null for all.</param>
    /// <param name="job">The job.</param>
    public static CovarianceStudy Of(
        SeaSeries series,
        int mostLag,
        SpatialBlock? spatial,
        TemporalBlock? temporal,
        Job job
    )
    {
        int usable = Enumerable.Range(0, series.Count).Count(image => series.Coverage(image) > 0),
            needed = Math.Max(FewestImages, 2 * mostLag);
        if (usable < needed)
        {
            throw new InputException(
                $"too few images: {usable} show some sea, and a covariance over {mostLag} lags needs {needed}."
            );
        }

        SeaSeries screened = OutlierScreen.Apply(series).Series;
        var empirical = EmpiricalCovariance.Of(SeasonalCycle.Fit(screened, job.Cancel).Anomalies, mostLag, job);
        if (empirical.Points.Count(point => point.Lag == 0) < 3)
        {
            throw new InputException(
                $"the {series.Sea.Cells} sea cells are too few, or vary too little, to show how correlation falls with distance. Give a larger --box."
            );
        }

        return new(
            empirical,
            GneitingFit.Ranked(
                empirical,
                spatial is { } phi ? [phi] : Enum.GetValues<SpatialBlock>(),
                temporal is { } psi ? [psi] : Enum.GetValues<TemporalBlock>(),
                job
            )
        );
    }
}
