using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>Places to ask a belief about. Each is one cell or the mean of several that lie together.</summary>
internal sealed class Patches(Prior prior, int count)
{
    public int Count => count;

    public double[] EastKm { get; } = new double[count];

    public double[] NorthKm { get; } = new double[count];

    /// <summary>The root-mean-square distance of the patch's cells from its centre.</summary>
    public double[] BlurKm { get; } = new double[count];

    public double[] ResidualSd { get; } = new double[count];

    /// <summary>A row for each patch, with its loading on each mode.</summary>
    public Dense<double> Loadings { get; } = new(count, prior.Modes.Count);

    public static Patches OfCells(Prior prior, ReadOnlySpan<int> cells)
    {
        var patches = new Patches(prior, cells.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            patches.Set(i, cells.Slice(i, 1));
        }

        return patches;
    }

    public void Set(int patch, ReadOnlySpan<int> cells)
    {
        ReadOnlySpan<double> east = prior.Sea.EastKm,
            north = prior.Sea.NorthKm;
        double x = 0,
            y = 0,
            scatter = 0;
        foreach (int cell in cells)
        {
            x = x + (east[cell] / cells.Length);
            y = y + (north[cell] / cells.Length);
        }

        foreach (int cell in cells)
        {
            scatter += ((east[cell] - x) * (east[cell] - x)) + ((north[cell] - y) * (north[cell] - y));
        }

        EastKm[patch] = x;
        NorthKm[patch] = y;
        BlurKm[patch] = Math.Sqrt(scatter / cells.Length);
        ResidualSd[patch] = Mean(prior.Residual.SdLog10.Span, cells);
        for (int mode = 0; mode < prior.Modes.Count; mode++)
        {
            Loadings[patch, mode] = Mean(prior.Modes[mode].Log10.Span, cells);
        }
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
}
