using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>Simple kriging of some cells in a gap, the targets, from some seen ones, the supports.</summary>
internal sealed class KrigingPatch(int mostTargets, int patterns)
{
    public const int MostSupports = 64;

    // Single precision needs a little noise to keep the factorisation sound.
    private const float Jitter = 2e-4f;

    // A patch's own roughness is weighed against this many supports of the usual roughness.
    private const float UsualSupports = 4;

    private readonly Dense<float> _cells = new(5, Width(mostTargets));
    private readonly Dense<float> _patterns = new(Width(mostTargets), patterns);
    private readonly Dense<float> _products = new(MostSupports, Width(mostTargets));
    private readonly Dense<float> _covariance = new(MostSupports, Width(mostTargets));
    private readonly float[] _departures = new float[MostSupports];
    private readonly float[] _expected = new float[mostTargets];
    private int _supports;
    private int _targets;

    private Span<float> X => _cells[0];

    private Span<float> Y => _cells[1];

    private Span<float> Sd => _cells[2];

    private Span<float> NoiseSd => _cells[3];

    private Span<float> PatternVariance => _cells[4];

    /// <summary>Gathers all that does not depend on the covariance's shape.</summary>
    /// <param name="sea">The sea.</param>
    /// <param name="model">The archive's statistics.</param>
    /// <param name="prior">What is expected of the image.</param>
    /// <param name="image">Its values.</param>
    /// <param name="cells">The supports and then the targets.</param>
    /// <param name="supports">How many are supports.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(
        Sea sea,
        FillModel model,
        ImagePrior prior,
        ReadOnlySpan<float> image,
        ReadOnlySpan<int> cells,
        int supports
    )
    {
        _supports = supports;
        _targets = cells.Length - supports;
        double perKm = 1 / sea.Grid.PixelKm,
            east = sea.EastKm[cells[^1]],
            north = sea.NorthKm[cells[^1]];
        for (int i = 0; i < cells.Length; i++)
        {
            int cell = cells[i];
            X[i] = (float)((sea.EastKm[cell] - east) * perKm);
            Y[i] = (float)((sea.NorthKm[cell] - north) * perKm);
            Sd[i] = model.Sd[cell];
            NoiseSd[i] = model.NoiseSd[cell];
            prior.Patterns[cell].CopyTo(_patterns[i]);
            PatternVariance[i] = TensorPrimitives.SumOfSquares<float>(_patterns[i]);
            if (i < supports)
            {
                _departures[i] = image[cell] - prior.Expected[cell];
            }
            else
            {
                _expected[i - supports] = prior.Expected[cell];
            }
        }

        Dense<float> products = _products.Window(0, 0, supports, CellSystems.Padded(cells.Length));
        products.Clear();
        MatrixProduct.Add(
            products,
            1,
            _patterns.Window(0, 0, supports, patterns),
            _patterns.Window(0, 0, products.Columns, patterns),
            Transpose.Right
        );
    }

    /// <summary>The targets' means, and their variances up to a factor that is common to all patches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(FillShape shape, Span<float> mean, Span<float> variance)
    {
        _expected.AsSpan(0, _targets).CopyTo(mean);
        for (int target = 0; target < _targets; target++)
        {
            variance[target] = VarianceOf(_supports + target, shape);
        }

        // The departures ride along as one more column, so the factorisation whitens them too.
        int last = _supports + _targets;
        for (int support = 0; support < _supports; support++)
        {
            Covary(support, shape);
            _covariance[support, support] = VarianceOf(support, shape);
            _covariance[support, last] = _departures[support];
        }

        if (Cholesky.TryFactor(_covariance.Window(0, 0, _supports, CellSystems.Padded(last + 1))) is null)
        {
            return;
        }

        float surprise = UsualSupports;
        for (int support = 0; support < _supports; support++)
        {
            float whitened = _covariance[support, last];
            Condition(_covariance[support][_supports..last], whitened, mean, variance);
            surprise += whitened * whitened;
        }

        // A patch that is rougher than usual at its edge is rougher inside too, though less so.
        TensorPrimitives.Abs(variance, variance);
        TensorPrimitives.Multiply(variance, MathF.Pow(surprise / (_supports + UsualSupports), 0.7f), variance);
    }

    private static int Width(int targets) => CellSystems.Padded(MostSupports + targets + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Condition(ReadOnlySpan<float> gains, float whitened, Span<float> mean, Span<float> variance)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= gains.Length; i += Vector<float>.Count)
        {
            var gain = new Vector<float>(gains[i..]);
            (new Vector<float>(mean[i..]) + (gain * whitened)).CopyTo(mean[i..]);
            (new Vector<float>(variance[i..]) - (gain * gain)).CopyTo(variance[i..]);
        }

        for (; i < gains.Length; i++)
        {
            mean[i] = mean[i] + (gains[i] * whitened);
            variance[i] = variance[i] - (gains[i] * gains[i]);
        }
    }

    private float VarianceOf(int i, FillShape shape) =>
        ((1 + Jitter) * ((Sd[i] * Sd[i]) + (shape.ModeWeight * PatternVariance[i])))
        + (shape.NoiseWeight * NoiseSd[i] * NoiseSd[i]);

    /// <summary>One support's covariance with all the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Covary(int support, FillShape shape)
    {
        ReadOnlySpan<float> xs = X,
            ys = Y,
            sds = Sd,
            products = _products[support];
        Span<float> row = _covariance[support];
        Vector<float> x = new(xs[support]),
            y = new(ys[support]),
            softness = new(shape.SoftnessPixels),
            one = Vector<float>.One;
        float perRange = 1 / shape.RangePixels,
            perTaper = 1 / shape.TaperPixels;
        for (int i = 0; i <= _supports + _targets; i += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(xs[i..]) - x,
                dy = new Vector<float>(ys[i..]) - y,
                squared = (dx * dx) + (dy * dy);
            Vector<float> apart = one + ((Vector.SquareRoot(squared + (softness * softness)) - softness) * perRange);
            Vector<float> local = new Vector<float>(sds[i..]) * sds[support] / (apart * apart);
            (
                local
                + (
                    new Vector<float>(products[i..])
                    * shape.ModeWeight
                    / (one + (Vector.SquareRoot(squared) * perTaper))
                )
            ).CopyTo(row[i..]);
        }
    }
}
