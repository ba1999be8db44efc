using System.Numerics;
using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Model;

/// <summary>
/// A place as a layer's correlation sees it. A blur above zero stands for the mean over a patch of that radius.
/// </summary>
internal readonly record struct Site(double EastKm, double NorthKm, double UsualLog10, double BlurKm = 0)
{
    /// <summary>A cell. The usual field may be empty.</summary>
    public static Site Of(Sea sea, ReadOnlySpan<float> usualLog10, int cell) =>
        new(sea.EastKm[cell], sea.NorthKm[cell], usualLog10.IsEmpty ? 0 : usualLog10[cell]);

    public static Site Of(Prior prior, int cell) => Of(prior.Sea, (prior.TimeScales?.UsualLog10 ?? default).Span, cell);
}

/// <summary>Many places, laid out so that their correlations with one more can be found together.</summary>
internal sealed class Sites(int capacity)
{
    private readonly double[] _eastKm = new double[capacity];
    private readonly double[] _northKm = new double[capacity];
    private readonly double[] _usualLog10 = new double[capacity];

    public void Set(int index, Site site)
    {
        _eastKm[index] = site.EastKm;
        _northKm[index] = site.NorthKm;
        _usualLog10[index] = site.UsualLog10;
    }

    /// <summary>A layer's correlation between a site and as many of these as the result has room for.</summary>
    public void Correlate(ResidualLayer layer, Site site, Span<double> result)
    {
        result.Clear();
        for (int size = 0; size < layer.Sizes.Count; size++)
        {
            Add(layer.Sizes[size], site, result);
        }
    }

    /// <summary>Adds one size of patch. At no distance the correlation is 1, which takes in the nugget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(PatchSize size, Site site, Span<double> result)
    {
        double rate = -1 / size.RangeKm;
        double blurSquared = site.BlurKm * site.BlurKm;
        int i = 0;
        for (; i + Vector<double>.Count <= result.Length; i += Vector<double>.Count)
        {
            Vector<double> east = new Vector<double>(_eastKm, i) - new Vector<double>(site.EastKm);
            Vector<double> north = new Vector<double>(_northKm, i) - new Vector<double>(site.NorthKm);
            Vector<double> across =
                (new Vector<double>(_usualLog10, i) - new Vector<double>(site.UsualLog10)) * size.KmPerLog10;
            Vector<double> km = Vector.SquareRoot(
                (east * east) + (north * north) + (across * across) + new Vector<double>(blurSquared)
            );
            Vector<double> sum = new Vector<double>(result[i..]) + (Vector.Exp(km * rate) * size.Share);
            Vector.ConditionalSelect(Vector.IsZero(km), Vector<double>.One, sum).CopyTo(result[i..]);
        }

        for (; i < result.Length; i++)
        {
            double east = _eastKm[i] - site.EastKm;
            double north = _northKm[i] - site.NorthKm;
            double across = (_usualLog10[i] - site.UsualLog10) * size.KmPerLog10;
            double km = Math.Sqrt((east * east) + (north * north) + (across * across) + blurSquared);
            result[i] = km == 0 ? 1 : result[i] + (Math.Exp(km * rate) * size.Share);
        }
    }
}
