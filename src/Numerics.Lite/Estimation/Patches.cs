using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>Places to ask a belief about. Each is one cell or the mean of several that lie together.</summary>
internal sealed class Patches(Prior prior, int count)
{
    private readonly Site[] _each = new Site[count];
    private readonly Sites _sites = new(count);

    public int Count => count;

    public double[] ResidualSd { get; } = new double[count];

    /// <summary>A row for each patch, with its loading on each mode.</summary>
    public Dense<double> Loadings { get; } = new(count, prior.Modes.Count);

    /// <summary>A patch's centre, blurred by the root-mean-square distance of its cells from there.</summary>
    public Site this[int patch] => _each[patch];

    public static Patches OfCells(Prior prior, ReadOnlySpan<int> cells)
    {
        var patches = new Patches(prior, cells.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            patches.Set(i, cells.Slice(i, 1));
        }

        return patches;
    }

    public static Patches OfGroups(Prior prior, List<List<int>> groups)
    {
        var patches = new Patches(prior, groups.Count);
        for (int i = 0; i < groups.Count; i++)
        {
            patches.Set(i, [.. groups[i]]);
        }

        return patches;
    }

    public void Set(int patch, ReadOnlySpan<int> cells)
    {
        _each[patch] = Centre(cells);
        _sites.Set(patch, _each[patch]);
        ResidualSd[patch] = Mean(prior.Residual.SdLog10.Span, cells);
        for (int mode = 0; mode < prior.Modes.Count; mode++)
        {
            Loadings[patch, mode] = Mean(prior.Modes[mode].Log10.Span, cells);
        }
    }

    /// <summary>A layer's prior covariance between one of these patches and each of some single cells.</summary>
    public void Covary(int patch, ResidualLayer layer, double spread, Patches cells, Span<double> result)
    {
        cells._sites.Correlate(layer, _each[patch], result);
        TensorPrimitives.Multiply(result, cells.ResidualSd, result);
        TensorPrimitives.Multiply(result, spread * spread * ResidualSd[patch] * layer.Variance, result);
    }

    private static double Mean(ReadOnlySpan<float> field, ReadOnlySpan<int> cells)
    {
        double sum = 0;
        foreach (int cell in cells)
        {
            sum += field[cell];
        }

        return sum / cells.Length;
    }

    private Site Centre(ReadOnlySpan<int> cells)
    {
        double eastKm = 0,
            northKm = 0,
            usualLog10 = 0,
            scatter = 0;
        foreach (int cell in cells)
        {
            var site = Site.Of(prior, cell);
            eastKm += site.EastKm / cells.Length;
            northKm += site.NorthKm / cells.Length;
            usualLog10 += site.UsualLog10 / cells.Length;
        }

        foreach (int cell in cells)
        {
            double east = prior.Sea.EastKm[cell] - eastKm;
            double north = prior.Sea.NorthKm[cell] - northKm;
            scatter += (east * east) + (north * north);
        }

        return new(eastKm, northKm, usualLog10, Math.Sqrt(scatter / cells.Length));
    }
}
