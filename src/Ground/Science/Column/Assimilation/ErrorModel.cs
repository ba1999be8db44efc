using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>What a filter must be told beside the dynamics, and what EM estimates (Dreano's equations 3.1 and 3.2).</summary>
/// <param name="Initial">The state at the first cycle, before its observations.</param>
/// <param name="Patterns">The shapes, a row each, of which the model's error is a sum. The identity allows any error.</param>
/// <param name="Q">The covariance that the patterns' amplitudes gain in a day.</param>
/// <param name="R">Each instrument's error variance.</param>
internal sealed record ErrorModel(Gaussian Initial, Dense<double> Patterns, Dense<double> Q, double[] R);

/// <summary>The static part of a hybrid covariance (Hamill and Snyder 2000).</summary>
/// <param name="Covariance">The system's climatological variability.</param>
/// <param name="Weight">Its share in a forecast of <see cref="Days"/>. A shorter one takes less, so that frequent data do not wash out the ensemble.</param>
internal sealed record StaticCovariance(Dense<double> Covariance, double Weight)
{
    public const double Days = 30;

    public double ShareAfter(double days) => 1 - Math.Pow(1 - Weight, days / Days);
}
