using System.Buffers;
using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>How the modes and the residual combine into a covariance.</summary>
/// <param name="ModeScale">A factor on the first mode.</param>
/// <param name="ModeTaper">Mode k is further divided by k to this power, since later modes are more often chance.</param>
/// <param name="ResidualScale">A factor on the residual's standard deviation.</param>
/// <param name="Kernel">The residual's correlation.</param>
internal readonly record struct CovarianceShape(
    double ModeScale,
    double ModeTaper,
    double ResidualScale,
    ExponentialKernel Kernel
)
{
    public double ScaleOf(int mode) => ModeScale * Math.Pow(mode + 1, -ModeTaper);
}

/// <summary>A rehearsal on one image that the modes have not seen: read it along random tracks, and predict it elsewhere.</summary>
internal sealed class SurveyTrial
{
    private const int MostReadings = 96;
    private const int Targets = 112;
    private const int ReadingsPerTrack = 6;

    // The rehearsal's sensor is the usual fluorometer. A perfect one would hide a misjudged large scale.
    private static readonly double NoiseSd = new EstimatorSettings().SensorSdLog10;

    private readonly int _readings;
    private readonly double[] _eastKm;
    private readonly double[] _northKm;
    private readonly double[] _sd;
    private readonly double[] _values;
    private readonly Dense<double> _loadings;

    public SurveyTrial(Sea sea, ReadOnlySpan<float> image, Eofs eofs, SplitMix random)
    {
        float[] field = image.ToArray();
        int[] seen = [.. Enumerable.Range(0, sea.Cells).Where(cell => !float.IsNaN(field[cell]))];
        List<int> cells = [];

        // From the first hours of a mission to its end, since the intervals must be honest throughout.
        int readings = 1 + random.Next(Math.Clamp(seen.Length / 2, 1, MostReadings));
        while (cells.Count < readings)
        {
            GridPoint start = sea.PointOf(seen[random.Next(seen.Length)]);
            (double north, double east) = double.SinCosPi(2 * random.NextDouble());
            double stride = Math.Max(1, Math.Sqrt(seen.Length) / 25);
            cells.AddRange(
                Enumerable
                    .Range(0, ReadingsPerTrack)
                    .Select(i =>
                        sea.CellAt(new GridPoint(start.X + (i * stride * east), start.Y + (i * stride * north)))
                    )
                    .Where(cell => cell >= 0 && !float.IsNaN(field[cell]))
            );
        }

        _readings = cells.Count;
        cells.AddRange(Enumerable.Range(0, Targets).Select(_ => seen[random.Next(seen.Length)]));
        _eastKm = [.. cells.Select(cell => sea.EastKm[cell])];
        _northKm = [.. cells.Select(cell => sea.NorthKm[cell])];
        _sd = [.. cells.Select(cell => (double)eofs.ResidualSd[cell])];
        _values = [.. cells.Select((cell, i) => field[cell] + (i < _readings ? NoiseSd * random.NextGaussian() : 0))];
        _loadings = new(eofs.Modes.Rows, cells.Count);
        for (int mode = 0; mode < _loadings.Rows; mode++)
        {
            for (int i = 0; i < cells.Count; i++)
            {
                _loadings[mode, i] = eofs.Modes[mode, cells[i]];
            }
        }
    }

    /// <summary>The mean negative log probability of the targets, up to a constant. It rewards honest intervals as well as small errors.</summary>
    public double Loss(CovarianceShape shape)
    {
        // A search asks tens of thousands of times, and a new matrix of this size would soon cost a full collection.
        double[] room = ArrayPool<double>.Shared.Rent(_readings * _values.Length);
        double loss = Loss(shape, new(room, _readings, _values.Length));
        ArrayPool<double>.Shared.Return(room);
        return loss;
    }

    private double Loss(CovarianceShape shape, Dense<double> covariance)
    {
        int count = _values.Length;
        Dense<double> loadings = _loadings.Clone();
        double[] sd = new double[count],
            variance = new double[count],
            mean = new double[count];
        TensorPrimitives.Multiply(_sd, shape.ResidualScale, sd);
        TensorPrimitives.Multiply(sd, sd, variance);
        for (int mode = 0; mode < loadings.Rows; mode++)
        {
            TensorPrimitives.Multiply(loadings[mode], shape.ScaleOf(mode), loadings[mode]);
            TensorPrimitives.MultiplyAdd<double>(loadings[mode], loadings[mode], variance, variance);
        }

        for (int i = 0; i < _readings; i++)
        {
            shape.Kernel.Correlate(_eastKm[i], _northKm[i], 0, _eastKm, _northKm, covariance[i]);
            TensorPrimitives.Multiply(covariance[i], sd, covariance[i]);
            TensorPrimitives.Multiply(covariance[i], sd[i], covariance[i]);
            covariance[i, i] += NoiseSd * NoiseSd;
        }

        MatrixProduct.Add(covariance, 1, loadings.Window(0, 0, loadings.Rows, _readings), loadings, Transpose.Left);
        if (Cholesky.TryFactor(covariance) is not { } factor)
        {
            return double.MaxValue / 1e6;
        }

        double[] whitened = _values[.._readings];
        factor.Whiten(whitened);
        RowKernels.AddCombination<double>(mean, whitened, covariance);
        for (int i = 0; i < _readings; i++)
        {
            TensorPrimitives.Multiply<double>(covariance[i], covariance[i], covariance[i]);
            TensorPrimitives.Subtract(variance, covariance[i], variance);
        }

        double loss = 0;
        for (int i = _readings; i < count; i++)
        {
            double left = Math.Max(variance[i], 1e-12),
                error = _values[i] - mean[i];
            loss += Math.Log(left) + (error * error / left);
        }

        return loss / Targets;
    }
}
