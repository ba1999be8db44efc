using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>
/// A covariance from a hundred images holds much that is chance, and a search picks out the luckiest pixels, whose luck does not
/// last. So it is blurred, and then averaged with one whose correlation depends on distance alone.
/// </summary>
internal static class CovarianceShrinkage
{
    private const double BlurPixels = 4;
    private const double DistanceShare = 0.5;
    private const int MostPlaces = 400;
    private const int Ranges = 60;

    /// <summary>The covariance to choose places by, without the satellite's noise.</summary>
    public static FieldCovariance Steadied(this FieldCovariance fitted)
    {
        FieldCovariance field = fitted.Blurred(BlurPixels) with { NoiseVariance = 0 },
            own = field.Scaled(Math.Sqrt(1 - DistanceShare));
        int[] cells = [.. Enumerable.Range(0, field.Sea.Cells)];
        double[] sd = [.. cells.Select(cell => Math.Sqrt(DistanceShare * field.Variance(cell)))];
        (double shared, double rangeKm) = ByDistance(field, new CandidatePlaces(field.Sea, cells, MostPlaces).Cells);
        return own with
        {
            Terms =
            [
                .. own.Terms,
                new(cell => Math.Sqrt(shared) * sd[cell], new(CorrelationShape.Exponential, double.PositiveInfinity)),
                new(cell => Math.Sqrt(1 - shared) * sd[cell], new(CorrelationShape.Exponential, rangeKm)),
            ],
        };
    }

    /// <summary>Fits shared + (1 - shared) exp(-distance / range) to the correlations, with gstat's weights of pairs / distance^2.</summary>
    private static (double Shared, double RangeKm) ByDistance(FieldCovariance field, int[] cells)
    {
        Dense<double> between = field.Between(cells, cells);
        double[] east = [.. cells.Select(cell => field.Sea.EastKm[cell])];
        double[] north = [.. cells.Select(cell => field.Sea.NorthKm[cell])];
        double pixelKm = field.Sea.Grid.PixelKm;
        Lag[] lags =
        [
            .. from a in Enumerable.Range(0, cells.Length)
            from b in Enumerable.Range(0, a)
            let km = double.Hypot(east[a] - east[b], north[a] - north[b])
            group (
                Km: km,
                Correlation: between[a, b] / Math.Sqrt(Math.Max(1e-300, between[a, a] * between[b, b]))
            ) by Math.Round(km / pixelKm) into bin
            select new Lag(bin.Average(pair => pair.Km), bin.Average(pair => pair.Correlation), bin.Count()),
        ];
        double farthestKm = lags.Select(lag => lag.Km).Append(pixelKm).Max();
        return Generate
            .LogSpaced(Ranges, Math.Log10(pixelKm / 2), Math.Log10(4 * farthestKm))
            .Select(Try)
            .MinBy(tried => tried.Error)
            .Curve;

        ((double, double) Curve, double Error) Try(double rangeKm)
        {
            // One minus the correlation is proportional to one minus the exponential.
            (double X, double Y, double Weight)[] terms =
            [
                .. lags.Select(lag =>
                    (1 - Math.Exp(-lag.Km / rangeKm), 1 - lag.Covariance, lag.Pairs / (lag.Km * lag.Km))
                ),
            ];
            double local = Math.Clamp(
                terms.Sum(t => t.Weight * t.X * t.Y) / Math.Max(1e-300, terms.Sum(t => t.Weight * t.X * t.X)),
                0,
                1
            );
            return ((1 - local, rangeKm), terms.Sum(t => t.Weight * Math.Pow(t.Y - (local * t.X), 2)));
        }
    }
}
