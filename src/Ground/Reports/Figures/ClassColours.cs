using ScottPlot;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>A flat colour for each of some classes, such as regions. ScottPlot's own colour maps would blend them.</summary>
internal sealed class ClassColours(int count) : IColormap
{
    // The palette pairs each strong colour with a pale one. The strong ones are easier to tell apart, and grey is for land.
    private static readonly Color[] Many =
    [
        .. new ScottPlot.Palettes.Category20()
            .Colors.Index()
            .OrderBy(entry => entry.Index % 2)
            .Select(entry => entry.Item)
            .Where(colour => colour.R != colour.G || colour.G != colour.B),
    ];

    /// <summary>Beyond this many classes, the colours repeat.</summary>
    public static int MostDistinct => Many.Length;

    public string Name => "classes";

    public Color this[int index] =>
        count < Figure.SeriesColours.Count ? Figure.SeriesColours[index] : Many[index % Many.Length];

    public Color GetColor(double position) =>
        double.IsNaN(position) ? Colors.Transparent : this[Math.Clamp((int)(position * count), 0, count - 1)];
}
