namespace ChlEdge.Ground.Science.Covariance;

/// <summary>A curve fitted to the covariance at lags above zero. What it leaves of the variance is the jump at zero.</summary>
/// <param name="Shape">The kind of curve.</param>
/// <param name="RangeKm">Its scale.</param>
/// <param name="Sill">Its value carried back to no distance.</param>
/// <param name="Lags">What it was fitted to, from lag zero.</param>
internal sealed record CovarianceCurve(CorrelationShape Shape, double RangeKm, double Sill, Lag[] Lags)
{
    private const int Ranges = 240;

    public double Variance => Lags.Length > 0 ? Lags[0].Covariance : 0;

    public double Jump => Variance - Sill;

    public double At(double km) => Sill * new Correlation(Shape, RangeKm).At(km);

    /// <summary>The best curve of one shape, or of any, by least squares with gstat's weights of pairs / distance^2.</summary>
    public static CovarianceCurve Fit(Lag[] lags, CorrelationShape? shape, double pixelKm)
    {
        // Past its first zero the covariance only rings with the smoothing and with bands in the image.
        Lag[] near = [.. lags.Skip(1).Take(Math.Max(3, lags.Skip(1).TakeWhile(lag => lag.Covariance > 0).Count() + 1))];
        if (near.Length == 0)
        {
            return new(shape ?? CorrelationShape.Exponential, pixelKm, 0, lags);
        }

        double[] weights = [.. near.Select(lag => lag.Pairs / (lag.Km * lag.Km))];
        IEnumerable<CorrelationShape> shapes = shape is { } given ? [given] : Enum.GetValues<CorrelationShape>();
        IEnumerable<double> rangesKm = Enumerable
            .Range(0, Ranges + 1)
            .Select(step => pixelKm / 2 * Math.Pow(10 * near[^1].Km / pixelKm, (double)step / Ranges));
        return shapes.SelectMany(kind => rangesKm.Select(km => Try(new(kind, km)))).MinBy(tried => tried.Error).Curve;

        (CovarianceCurve Curve, double Error) Try(Correlation correlation)
        {
            (double Model, Lag Seen, double Weight)[] terms =
            [
                .. near.Select(lag => correlation.At(lag.Km)).Zip(near, weights),
            ];
            double slope =
                terms.Sum(t => t.Weight * t.Model * t.Seen.Covariance)
                / Math.Max(1e-300, terms.Sum(t => t.Weight * t.Model * t.Model));
            double sill = Math.Clamp(slope, 0, Math.Max(0, lags[0].Covariance));
            return (
                new(correlation.Shape, correlation.RangeKm, sill, lags),
                terms.Sum(t => t.Weight * Math.Pow(t.Seen.Covariance - (sill * t.Model), 2))
            );
        }
    }
}
