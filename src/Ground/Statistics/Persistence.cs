using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Statistics;

/// <summary>How long each part of an anomaly lasts, from the correlation between one image and the next.</summary>
/// <param name="ModeDays">The decay time of each mode.</param>
/// <param name="ResidualDays">The decay time of what the modes leave.</param>
internal sealed record Persistence(double[] ModeDays, double ResidualDays)
{
    // Images cannot show a decay much faster than their own step, or much slower than their span.
    private const double LeastCorrelation = 0.1;
    private const double MostCorrelation = 0.97;

    public static Persistence Fit(SeaSeries anomalies, Dense<float> modes, double noiseVariance)
    {
        int count = modes.Rows;
        double stepDays = anomalies.StepDays, worth = 0;
        Dense<float> filled = Eofs.FillGaps(anomalies), amplitudes = MatrixProduct.Of(filled, modes, Transpose.Right);
        for (int mode = 0; mode < count; mode++)
        {
            float norm = TensorPrimitives.SumOfSquares<float>(modes[mode]);
            for (int image = 0; image < filled.Rows; image++)
            {
                amplitudes[image, mode] /= norm;
            }
        }

        MatrixProduct.Add(filled, -1, amplitudes, modes);
        double[] products = new double[count + 1], squares = new double[count + 1];
        for (int image = 1; image < anomalies.Count; image++)
        {
            if (anomalies.Days[image] - anomalies.Days[image - 1] > 1.5 * stepDays)
            {
                continue;
            }

            double weight = anomalies.Coverage(image) * anomalies.Coverage(image - 1);
            worth += weight;
            for (int mode = 0; mode < count; mode++)
            {
                Add(mode, amplitudes[image, mode], amplitudes[image - 1, mode], weight, 0);
            }

            for (int cell = 0; cell < filled.Columns; cell++)
            {
                if (!float.IsNaN(anomalies.Values[image, cell] + anomalies.Values[image - 1, cell]))
                {
                    Add(count, filled[image, cell], filled[image - 1, cell], 1, noiseVariance);
                }
            }
        }

        // One mode's correlation is uncertain, so it is pooled with that of all the modes.
        double[] correlations = [.. products.Zip(squares, (product, square) => square > 0 ? product / square : 0)];
        double common = count == 0 ? 0 : correlations[..count].Average(), trust = worth / (worth + 30);
        return new([.. correlations[..count].Select(own => Days(double.Lerp(common, own, trust)))], Days(correlations[count]));

        void Add(int part, double now, double before, double weight, double noise)
        {
            products[part] += weight * now * before;
            squares[part] += weight * ((((now * now) + (before * before)) / 2) - noise);
        }

        double Days(double correlation) => -stepDays / Math.Log(Math.Clamp(correlation, LeastCorrelation, MostCorrelation));
    }
}
