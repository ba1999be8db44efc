using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>Axes of dates, months and chlorophyll, and what is drawn on them. Times are in days since 1970.</summary>
internal static class Charts
{
    private const int SectionColumns = 1000;

    /// <summary>A quantity's name and units, for an axis.</summary>
    public static string Label(this Quantity quantity) =>
        quantity.IsChlorophyll ? "chlorophyll (mg/m³)" : $"{quantity.Name} ({quantity.Units})";

    /// <summary>A value of a <see cref="Statistics.SeaSeries"/> in the quantity's own units.</summary>
    public static double Natural(this Quantity quantity, double value) =>
        quantity.IsChlorophyll ? double.Exp10(value) : value;

    public static ColourScale Colours(this Quantity quantity, IEnumerable<float> values) =>
        quantity.IsChlorophyll ? ColourScale.Chlorophyll(values) : ColourScale.Spanning(quantity.Label(), values);

    public static Plot OverTime(string title, string up, double firstDay, double lastDay, int mostTicks = 12)
    {
        Plot plot = Figure.Chart(title, "", up);
        int months = ((int[])[1, 2, 3, 6, 12, 24, 60]).FirstOrDefault(
            step => (lastDay - firstDay) / (30.4 * step) < (step < 12 ? 0.6 : 1) * mostTicks,
            120
        );
        IEnumerable<Tick> ticks = Enumerable
            .Range((int)firstDay, (int)(lastDay - firstDay) + 1)
            .Where(day =>
                DayNumbers.TimeOf(day) is { Day: 1 } date && ((12 * date.Year) + date.Month - 1) % months == 0
            )
            .Select(day => Tick.Major(day, DayNumbers.Date(day)[..(months < 12 ? 7 : 4)]));
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. ticks]);
        plot.Axes.SetLimitsX(firstDay, lastDay);
        return plot;
    }

    /// <summary>January is at 1 and December at 12.</summary>
    public static Plot OverYear(string title, string up)
    {
        Plot plot = Figure.Chart(title, "", up);
        plot.Axes.Bottom.TickGenerator = new NumericManual([
            .. DayNumbers.Months.Select(month => Tick.Major(month, DayNumbers.NameOf(month)[..3])),
        ]);
        plot.Axes.SetLimitsX(0.5, 12.5);
        return plot;
    }

    /// <summary>Fits the vertical axis to what has been drawn, and labels log10 chlorophyll with the concentrations that it stands for.</summary>
    public static Plot Fitted(this Plot plot, Quantity? quantity = null)
    {
        plot.Axes.AutoScaleY();
        if (quantity is { IsChlorophyll: true })
        {
            Tick[] ticks =
            [
                .. (
                    ColourScale.Chlorophyll([]) with
                    {
                        Low = plot.Axes.Left.Min,
                        High = plot.Axes.Left.Max,
                    }
                ).LogTicks(),
            ];
            plot.Axes.Left.TickGenerator =
                ticks.Length > 1
                    ? new NumericManual(ticks)
                    : new NumericAutomatic { LabelFormatter = value => $"{double.Exp10(value):G3}" };
        }

        return plot;
    }

    /// <summary>Joins the points that are not NaN.</summary>
    public static Scatter Curve(
        this Plot plot,
        IEnumerable<(double X, double Y)> points,
        Color colour,
        string legend = "",
        float width = 2,
        float markers = 0
    )
    {
        Scatter curve = plot.Add.Scatter(
            points
                .Where(point => double.IsFinite(point.Y))
                .Select(point => new Coordinates(point.X, point.Y))
                .ToArray(),
            colour
        );
        curve.LineWidth = width;
        curve.MarkerSize = markers;
        curve.LegendText = legend;
        return curve;
    }

    /// <summary>Values against time and one other axis. Each time fills the span to its neighbours, up to a limit.</summary>
    /// <param name="title">What it shows.</param>
    /// <param name="up">The vertical axis.</param>
    /// <param name="days">The times, in order.</param>
    /// <param name="reachDays">How far to each side a time may be stretched.</param>
    /// <param name="values">For each time, evenly spaced values from the top of the plot down.</param>
    /// <param name="edges">The vertical axis at the top and the bottom.</param>
    /// <param name="scale">The colours.</param>
    public static Plot Section(
        string title,
        string up,
        double[] days,
        double reachDays,
        float[][] values,
        (double Top, double Bottom) edges,
        ColourScale scale
    )
    {
        double first = days[0] - (reachDays / 2),
            last = days[^1] + (reachDays / 2);
        double[,] image = new double[values[0].Length, SectionColumns];
        for (int column = 0, time = 0; column < SectionColumns; column++)
        {
            double day = double.Lerp(first, last, (column + 0.5) / SectionColumns);
            while (time + 1 < days.Length && days[time + 1] - day < day - days[time])
            {
                time++;
            }

            for (int row = 0; row < values[0].Length; row++)
            {
                image[row, column] = Math.Abs(day - days[time]) <= reachDays ? values[time][row] : double.NaN;
            }
        }

        Plot plot = OverTime(title, up, first, last);
        plot.AddImage(image, new(first, last, edges.Bottom, edges.Top), scale);
        return plot;
    }
}
