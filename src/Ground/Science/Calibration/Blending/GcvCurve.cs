namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>The generalised cross-validation score as a function of lambda: equations (9) and (10) of Onabid and Wood.</summary>
/// <param name="spectrum">D, and U'Q'y.</param>
/// <param name="unexplained">The squared length of the part of y outside the span of X.</param>
/// <param name="points">The length of y.</param>
internal sealed class GcvCurve(Spectrum spectrum, double unexplained, int points)
{
    // Eigenvalues this far below the largest are rounding: directions that the penalty leaves free.
    private const double Free = 1e-11;

    private readonly double _largest = spectrum.Values.Max();

    /// <summary>tr(A), the effective number of parameters.</summary>
    public double DegreesOfFreedom(double lambda) => spectrum.Values.Sum(value => 1 - Removed(value, lambda));

    public double Score(double lambda)
    {
        // Summing what the penalty removes, not what it keeps, avoids cancellation near lambda = 0.
        double squares = unexplained;
        double freedom = points - spectrum.Values.Length;
        for (int i = 0; i < spectrum.Values.Length; i++)
        {
            double removed = Removed(spectrum.Values[i], lambda),
                residual = removed * spectrum.Coordinates[i];
            squares += residual * residual;
            freedom = freedom + removed;
        }

        return points * squares / (freedom * freedom);
    }

    /// <summary>The lambda of least score, or null if the score does not depend on lambda.</summary>
    public double? BestLambda()
    {
        if (_largest < Free)
        {
            return null;
        }

        double low = Math.Log(1e-4 / _largest),
            high = Math.Log(
                Math.Min(1e4 / spectrum.Values.Where(value => value > Free * _largest).Min(), 1e10 / _largest)
            );
        (double best, double least, double most) = Scan(low, high, 120);
        if (most > 0 && most - least < 1e-9 * most)
        {
            return null;
        }

        for (double reach = (high - low) / 120; reach > 1e-6; reach /= 5)
        {
            best = Scan(Math.Max(low, best - reach), Math.Min(high, best + reach), 10).Best;
        }

        return Math.Exp(best);
    }

    private double Removed(double value, double lambda) =>
        value > Free * _largest ? lambda * value / (1 + (lambda * value)) : 0;

    private (double Best, double Least, double Most) Scan(double low, double high, int steps)
    {
        (double At, double Score)[] scores =
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(step => double.Lerp(low, high, (double)step / steps))
                .Select(at => (at, Score(Math.Exp(at)))),
        ];
        (double best, double least) = scores.MinBy(tried => tried.Score);
        return (best, least, scores.Max(tried => tried.Score));
    }
}
