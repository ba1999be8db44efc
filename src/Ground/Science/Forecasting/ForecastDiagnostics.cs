using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Whether a forecast's errors are as large as it said, and as random as they should be.</summary>
/// <param name="PredictedRmse">In each cell, the root of the mean stated variance over the images that show it. NaN if none does.</param>
/// <param name="ActualRmse">Likewise the error that was made.</param>
/// <param name="Coverage">The share of values inside their 95% intervals, or null if there were none.</param>
/// <param name="Bias">The mean of observed minus forecast.</param>
/// <param name="Autocorrelation">The innovations' correlation with those 1, 2 and more images before. A forecast that uses all there is to know leaves none.</param>
internal sealed record ForecastDiagnostics(
    float[] PredictedRmse,
    float[] ActualRmse,
    double? Coverage,
    double Bias,
    double[] Autocorrelation
)
{
    private const int MostLags = 12;

    public static ForecastDiagnostics Of(SeaSeries observed, FieldEstimates forecast)
    {
        int cells = observed.Sea.Cells;
        Dense<float> innovations = new(observed.Count, cells),
            seen = new(observed.Count, cells);
        float[] stated = new float[cells],
            squares = new float[cells],
            counts = new float[cells];
        double inside = 0;
        double sum = 0;
        for (int image = 0; image < observed.Count; image++)
        {
            Span<float> errors = innovations[image],
                mask = seen[image],
                sd = forecast.Sd[image];
            TensorPrimitives.Subtract(observed.Values[image], forecast.Mean.Values[image], errors);
            GapKernels.Split(errors, errors, mask);
            for (int cell = 0; cell < cells; cell++)
            {
                stated[cell] += mask[cell] * sd[cell] * sd[cell];
                squares[cell] += errors[cell] * errors[cell];
                counts[cell] += mask[cell];
                inside += Math.Abs(errors[cell]) <= 1.96f * sd[cell] ? mask[cell] : 0;
            }

            sum += TensorPrimitives.Sum<float>(errors);
        }

        double total = counts.Sum(count => (double)count),
            variance = MeanProduct(0);
        double[] autocorrelation =
        [
            .. Enumerable
                .Range(1, Math.Min(MostLags, observed.Count / 3))
                .Select(lag => variance > 0 ? MeanProduct(lag) / variance : 0),
        ];
        return new(
            RootMean(stated),
            RootMean(squares),
            total > 0 ? inside / total : null,
            sum / Math.Max(1, total),
            autocorrelation
        );

        float[] RootMean(float[] sums) => [.. sums.Select((own, cell) => MathF.Sqrt(own / counts[cell]))];

        double MeanProduct(int lag) => Products(innovations, lag) / Math.Max(1, Products(seen, lag));
    }

    private static double Products(Dense<float> fields, int lag) =>
        Enumerable
            .Range(lag, fields.Rows - lag)
            .Sum(image => (double)TensorPrimitives.Dot<float>(fields[image], fields[image - lag]));
}
