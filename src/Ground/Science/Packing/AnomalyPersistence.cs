using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>How long each part of an anomaly lasts: the forecast's dynamics, in the form that the board keeps them.</summary>
/// <param name="ModeDays">The decay time of each mode.</param>
/// <param name="ResidualDays">The decay time of what the modes leave.</param>
internal sealed record AnomalyPersistence(double[] ModeDays, double ResidualDays)
{
    // An image is the mean of its whole step, so what it shows has lasted that long, whatever the next one shows.
    private const double LeastCorrelation = 1 / Math.E;

    // Nor can images show a decay much slower than their span.
    private const double MostCorrelation = 0.97;

    /// <summary>Gives each part the correlation from one image to the next that a space-time covariance implies.</summary>
    /// <param name="sea">The cells.</param>
    /// <param name="modes">A row for each mode. They are orthogonal.</param>
    /// <param name="correlation">The covariance.</param>
    /// <param name="stepDays">The time from one image to the next.</param>
    public static AnomalyPersistence Of(Sea sea, Dense<float> modes, GneitingModel correlation, double stepDays)
    {
        var projection = new ModeCovariance(sea, modes);
        double[] now = Shares(0),
            next = Shares(stepDays);
        return new(
            [.. next.Zip(now, Days)],
            Days(correlation.Correlation(0, stepDays) - next.Sum(), correlation.Correlation(0, 0) - now.Sum())
        );

        // Each mode's part in the covariance of a cell with itself, averaged over the sea.
        double[] Shares(double days)
        {
            Dense<double> projected = projection.At(correlation, days);
            return
            [
                .. Enumerable
                    .Range(0, modes.Rows)
                    .Select(mode =>
                        projected[mode, mode] / (sea.Cells * TensorPrimitives.SumOfSquares<float>(modes[mode]))
                    ),
            ];
        }

        double Days(double later, double variance) =>
            -stepDays
            / Math.Log(
                variance > 0 ? Math.Clamp(later / variance, LeastCorrelation, MostCorrelation) : LeastCorrelation
            );
    }
}
