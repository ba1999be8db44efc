using ScottPlot;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>How values become colours. Every map here reads the same to the colour-blind and in grey.</summary>
/// <param name="Label">What the values are, with their units.</param>
/// <param name="Low">The value at the bottom of the scale.</param>
/// <param name="High">The value at its top.</param>
/// <param name="Colours">The colours between.</param>
/// <param name="IsLog10">Whether the values are logarithms, to be labelled with the numbers that they stand for.</param>
internal sealed record ColourScale(string Label, double Low, double High, IColormap Colours, bool IsLog10 = false)
{
    /// <summary>For values in log10 of mg/m3.</summary>
    public static ColourScale Chlorophyll(IEnumerable<float> log10) =>
        Spanning("chlorophyll (mg/m³)", log10) with
        {
            IsLog10 = true,
        };

    /// <summary>From the 1st to the 99th percentile, so that a few extremes do not wash out the rest.</summary>
    public static ColourScale Spanning(string label, IEnumerable<float> values)
    {
        (double low, double high) = Bulk(values);
        return new(label, low, high, new ScottPlot.Colormaps.Viridis());
    }

    /// <summary>For sizes, such as a standard deviation.</summary>
    public static ColourScale FromZero(string label, IEnumerable<float> values) =>
        new(label, 0, Bulk(values).High, new ScottPlot.Colormaps.Magma());

    /// <summary>For differences, with white at zero.</summary>
    public static ColourScale AboutZero(string label, IEnumerable<float> values)
    {
        double reach = Bulk(values.Select(Math.Abs)).High;
        return new(label, -reach, reach, new ScottPlot.Colormaps.Balance());
    }

    /// <summary>For whole numbers that name classes, from the first on.</summary>
    public static ColourScale Classes(string label, int first, int count) =>
        new(label, first - 0.5, first + count - 0.5, new ClassColours(count));

    /// <summary>Round numbers along a logarithmic scale, as finely as its span allows.</summary>
    public IEnumerable<Tick> LogTicks()
    {
        double[] leads = (High - Low) switch
        {
            > 3 => [1],
            > 0.9 => [1, 2, 5],
            > 0.35 => [1, 1.5, 2, 3, 5, 7],
            _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9],
        };
        return Enumerable
            .Range((int)Math.Floor(Low), (int)(High - Low) + 2)
            .SelectMany(decade => leads.Select(lead => lead * double.Exp10(decade)))
            .Where(value => Math.Log10(value) >= Low && Math.Log10(value) <= High)
            .Select(value => Tick.Major(Math.Log10(value), $"{value:G3}"));
    }

    private static (double Low, double High) Bulk(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Where(float.IsFinite).Order()];
        (double low, double high) =
            sorted.Length == 0 ? (0, 1) : (sorted[sorted.Length / 100], sorted[^(1 + (sorted.Length / 100))]);
        return (low, Math.Max(high, low + 1e-6));
    }
}
