using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Contents;

/// <summary>What a grid measures.</summary>
/// <param name="Name">Its name in the source.</param>
/// <param name="Units">Its units.</param>
/// <param name="IsChlorophyll">Whether it is a concentration in mg/m3, whose statistics are taken in log10.</param>
internal sealed record Quantity(string Name, string Units, bool IsChlorophyll)
{
    public const string ChlorophyllStandardName = "mass_concentration_of_chlorophyll_a_in_sea_water";

    public static Quantity Chlorophyll { get; } = new("chl", "mg m-3", IsChlorophyll: true);

    public static Quantity Of(MeasurementTable table) =>
        table.IsChlorophyll
            ? Chlorophyll with
            {
                Name = table.Value.Name,
            }
            : new(table.Value.Name, table.Value.Units, IsChlorophyll: false);
}

/// <summary>One picture of a grid, or a composite over a period.</summary>
/// <param name="Start">The start of the period.</param>
/// <param name="End">Its end, which equals its start when the source gives only one time.</param>
/// <param name="Values">One for each pixel of the grid, in the quantity's units. NaN where nothing was seen.</param>
internal sealed record Image(DateTimeOffset Start, DateTimeOffset End, float[] Values)
{
    /// <summary>Stands for the date of an image whose file gives none.</summary>
    public static DateTimeOffset NoDate => DateTimeOffset.UnixEpoch;

    public bool IsDated => End != NoDate || Stamp is not null;

    public DateTimeOffset Time => Start + ((End - Start) / 2);

    /// <summary>
    /// Whether it is the mean of so many days that it hides how the sea changes from one to the next.
    /// </summary>
    public bool IsComposite => (End - Start).TotalDays > 3;

    /// <summary>The time by which its file labels it, which may be the start of its period.</summary>
    public DateTimeOffset? Stamp
    {
        get => field >= Start && field <= End ? field : null;
        init;
    }

    /// <summary>The time to write, so that output lines up with input.</summary>
    public DateTimeOffset Label => Stamp ?? Time;

    /// <summary>
    /// Whether it was complete by a time. A composite's last orbits spill some hours past its nominal end.
    /// </summary>
    public bool IsBefore(DateTimeOffset time) =>
        Time < time && End - TimeSpan.FromHours(Math.Min(24, (End - Start).TotalHours / 5)) <= time;
}

/// <summary>Images of one quantity on one grid, in order of time.</summary>
internal sealed record Archive(GeoGrid Grid, Quantity Quantity, IReadOnlyList<Image> Images)
{
    /// <summary>The coordinates in the source's own order and convention of longitude.</summary>
    public GridAxes Axes
    {
        get =>
            field is not null && (field.Lat.Length, field.Lon.Length) == (Grid.Rows, Grid.Columns)
                ? field
                : GridAxes.Of(Grid);
        init;
    }

    /// <summary>The same images on another grid, where each pixel takes the value at its centre.</summary>
    public Archive On(GeoGrid grid)
    {
        int[] sources = [.. Enumerable.Range(0, grid.Pixels).Select(pixel => Grid.PixelAt(grid.Centre(pixel)))];
        IEnumerable<Image> moved = Images.Select(image =>
            image with
            {
                Values = Array.ConvertAll(sources, source => source < 0 ? float.NaN : image.Values[source]),
            }
        );
        return new(grid, Quantity, [.. moved]);
    }

    public Archive Before(DateTimeOffset time) =>
        this with
        {
            Images = [.. Images.Where(image => image.IsBefore(time))],
        };
}
