using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Exploration;

/// <summary>One of the strongest patterns in the anomalies.</summary>
/// <param name="Pattern">The anomaly of each cell when the amplitude is 1. Its sign makes its mean positive.</param>
/// <param name="Amplitudes">One for each image.</param>
/// <param name="Share">Its share of the variance of the anomalies, with their gaps filled from nearby.</param>
internal sealed record LeadingEof(float[] Pattern, double[] Amplitudes, double Share)
{
    // The cost grows with the cube of the number of images, and the leading patterns need no more.
    private const int MostImages = 320;

    public static LeadingEof[] Of(SeaSeries anomalies, int count)
    {
        Dense<float> filled = Eofs.FillGaps(anomalies);
        int[] clearest =
        [
            .. Enumerable
                .Range(0, anomalies.Count)
                .Where(image => anomalies.Coverage(image) > 0)
                .OrderByDescending(anomalies.Coverage)
                .Take(MostImages),
        ];
        double variance = clearest.Average(image => TensorPrimitives.SumOfSquares<float>(filled[image]));
        Dense<float> modes = Eofs.Fit(
            anomalies,
            filled,
            [.. anomalies.Days.Select((_, image) => clearest.Contains(image) ? 1.0 : 0)],
            count,
            0
        ).Modes;
        return
        [
            .. Enumerable
                .Range(0, modes.Rows)
                .Select(mode =>
                {
                    float[] pattern = modes[mode].ToArray();
                    TensorPrimitives.Multiply(pattern, pattern.Sum() < 0 ? -1 : 1, pattern);
                    double strength = TensorPrimitives.SumOfSquares<float>(pattern);
                    return new LeadingEof(
                        pattern,
                        [
                            .. anomalies.Days.Select(
                                (_, image) => TensorPrimitives.Dot<float>(filled[image], pattern) / strength
                            ),
                        ],
                        strength / variance
                    );
                }),
        ];
    }
}
