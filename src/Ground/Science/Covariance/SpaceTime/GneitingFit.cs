using ChlEdge.Ground.Progress;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>A Gneiting model fitted to an empirical covariance by weighted least squares: Dreano's appendix, equation 5, on correlations.</summary>
/// <param name="Model">The model.</param>
/// <param name="Parameters">The values that were fitted, by name.</param>
/// <param name="Misfit">The root of the mean of ((empirical - model) / (1 - model))^2, weighted by the number of pairs.</param>
/// <param name="Criterion">Schwarz's criterion with each bin as an observation. Lower is better.</param>
internal sealed record GneitingFit(
    GneitingModel Model,
    IReadOnlyDictionary<string, double> Parameters,
    double Misfit,
    double Criterion
)
{
    // A faint pull towards the start settles the parameters that the bins leave open.
    private const double Pull = 1e-4;

    // The weight 1 / (1 - correlation)^2 has no bound, and a very smooth field would give all of it to one bin.
    private const double LeastSemivariance = 0.03;

    /// <summary>Fits each pair of blocks, and puts the best first.</summary>
    public static GneitingFit[] Ranked(
        EmpiricalCovariance empirical,
        IEnumerable<SpatialBlock> spatial,
        IEnumerable<TemporalBlock> temporal,
        Job job
    )
    {
        GneitingModel[] families = [.. spatial.SelectMany(phi => temporal.Select(psi => new GneitingModel(phi, psi)))];
        return
        [
            .. job.Map("fitting covariance models", families.Length, index => Of(empirical, families[index]))
                .OrderBy(fit => fit.Criterion),
        ];
    }

    /// <summary>Dreano's quicker choice: the spatial block from the pairs within images, and then the temporal one.</summary>
    public static GneitingFit Staged(EmpiricalCovariance empirical, Job job)
    {
        EmpiricalCovariance within = empirical with { Points = [.. empirical.Points.Where(point => point.Lag == 0)] };
        SpatialBlock spatial = Ranked(within, Enum.GetValues<SpatialBlock>(), [TemporalBlock.Power], job)[
            0
        ].Model.Spatial;
        return Ranked(empirical, [spatial], Enum.GetValues<TemporalBlock>(), job)[0];
    }

    public static GneitingFit Of(EmpiricalCovariance empirical, GneitingModel family)
    {
        IReadOnlyList<LagPoint> points = empirical.Points;
        bool spansTime = points.Any(point => point.Lag > 0);
        GneitingParameter[] parameters =
        [
            .. GneitingParameter.InSpace(family.Spatial, points.Select(point => point.Km).Append(0.01).Max()),
            .. GneitingParameter.InTime(family.Temporal, empirical.StepDays).Where(_ => spansTime),
        ];
        double pairs = points.Sum(point => point.Pairs);
        Vector<double> zeros = Vector<double>.Build.Dense(points.Count + parameters.Length);
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            (free, _) => Residuals(free),
            zeros,
            zeros,
            accuracyOrder: 2
        );
        var minimiser = new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-10,
            stepTolerance: 1e-3,
            maximumIterations: 60
        );
        Vector<double> best = minimiser
            .FindMinimum(objective, Vector<double>.Build.Dense(parameters.Length))
            .MinimizingPoint;

        GneitingModel model = At(best);
        double squares = 1e-12 + Residuals(best).Take(points.Count).Sum(residual => residual * residual);
        double criterion =
            (points.Count * Math.Log(squares)) + (parameters.Length * Math.Log(Math.Max(1, points.Count)));
        return new(
            model,
            parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Of(model)),
            Math.Sqrt(squares),
            criterion
        );

        GneitingModel At(Vector<double> free) =>
            parameters
                .Index()
                .Aggregate(family with { Variance = empirical.Variance, Tau = 0 }, (model, next) =>
                    next.Item.With(model, next.Item.Bounded(free[next.Index]))
                );

        Vector<double> Residuals(Vector<double> free)
        {
            GneitingModel model = At(free);
            return Vector<double>.Build.Dense(zeros.Count, i =>
                i < points.Count ? Residual(model, points[i]) : Pull * free[i - points.Count]
            );
        }

        double Residual(GneitingModel model, LagPoint point)
        {
            double correlation = model.Correlation(point.Km, point.Lag * empirical.StepDays);
            return Math.Sqrt(point.Pairs / pairs)
                * (point.Correlation - correlation)
                / double.Hypot(1 - correlation, LeastSemivariance);
        }
    }
}
