using ChlEdge.Text.Files;
using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>Plots laid out in rows under a title, as one PNG.</summary>
internal static class Figure
{
    private const int TitleHeight = 52;

    private static readonly string FontName = ((string[])["DejaVu Sans", "Liberation Sans", "Arial"]).FirstOrDefault(
        IsInstalled
    ) ?? Fonts.Default;

    /// <summary>Distinct to every kind of colour vision (Okabe and Ito's palette).</summary>
    public static IReadOnlyList<Color> SeriesColours { get; } =
    [
        .. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]).Select(
            Color.FromHex
        ),
    ];

    /// <summary>Draws the plots, each of the given size in pixels, and disposes of them.</summary>
    public static byte[] Png(
        string title,
        IReadOnlyList<Plot> plots,
        int columns,
        int plotWidth = 560,
        int plotHeight = 440
    )
    {
        int rows = (plots.Count + columns - 1) / columns,
            width = columns * plotWidth;
        using var surface = SKSurface.Create(new SKImageInfo(width, TitleHeight + (rows * plotHeight)));
        surface.Canvas.Clear(SKColors.White);
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        using var font = new SKFont(Fonts.GetTypeface(FontName, bold: true, italic: false), 21);
        font.Size *= Math.Min(1, 0.96f * width / Math.Max(1, font.MeasureText(title)));
        surface.Canvas.DrawText(title, width / 2f, 34, SKTextAlign.Center, font, paint);
        for (int i = 0; i < plots.Count; i++)
        {
            using Plot plot = plots[i];
            UseFont(plot);
            using var panel = SKSurface.Create(new SKImageInfo(plotWidth, plotHeight));
            plot.Render(panel.Canvas, plotWidth, plotHeight);
            surface.Canvas.DrawSurface(panel, i % columns * plotWidth, TitleHeight + (i / columns * plotHeight));
        }

        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    public static void Save(
        string path,
        string title,
        IReadOnlyList<Plot> plots,
        int columns,
        int plotWidth = 560,
        int plotHeight = 440
    ) => OutputFile.WriteBytes(path, Png(title, plots, columns, plotWidth, plotHeight));

    /// <summary>An empty chart in the style of the maps.</summary>
    public static Plot Chart(string title, string across, string up)
    {
        var plot = new Plot();
        plot.Title(title, size: 15);
        plot.XLabel(across, size: 13);
        plot.YLabel(up, size: 13);
        plot.Axes.Bottom.Label.Bold = false;
        plot.Axes.Left.Label.Bold = false;
        plot.Axes.Left.TickGenerator = new NumericAutomatic { TickDensity = 0.5 };
        plot.Axes.Left.Label.OffsetX = 8;
        plot.Axes.Left.MinimumSize = 76;
        plot.Axes.Right.MinimumSize = 24;
        return plot;
    }

    private static bool IsInstalled(string name) => SKFontManager.Default.FontFamilies.Contains(name);

    private static void UseFont(Plot plot)
    {
        plot.Font.Set(FontName);
        foreach (ColorBar bar in plot.Axes.GetPanels().OfType<ColorBar>())
        {
            bar.LabelStyle.FontName = bar.Axis.TickLabelStyle.FontName = FontName;
        }

        foreach (ScottPlot.Plottables.Text label in plot.GetPlottables<ScottPlot.Plottables.Text>())
        {
            label.LabelFontName = FontName;
        }

        foreach (
            LabelStyle label in plot.GetPlottables<ScottPlot.Plottables.Text>()
                .Select(text => text.LabelStyle)
                .Concat(plot.GetPlottables<BarPlot>().Select(bars => bars.ValueLabelStyle))
        )
        {
            label.FontName = FontName;
        }
    }
}
