using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.Inspecting;

/// <summary>What was found in a file or an archive. Whatever does not apply is null.</summary>
/// <param name="Kind">grid, swath or in_situ.</param>
/// <param name="Format">The kind of file.</param>
/// <param name="Variable">The name of what was read.</param>
/// <param name="Units">Its units, after any conversion.</param>
internal sealed record FileSummary(string Kind, string Format, string Variable, string Units)
{
    /// <summary>The file, unless this sums up several.</summary>
    public string? Path { get; init; }

    public int Files { get; private init; } = 1;

    /// <summary>How many values are not fill, before any quality mask.</summary>
    public int Values { get; private init; }

    public double? Min { get; private init; }

    public double? Median { get; private init; }

    public double? Max { get; private init; }

    public DateTime? Start { get; private init; }

    public DateTime? End { get; private init; }

    /// <summary>West, south, east and north of the pixels' centres or the records.</summary>
    public double[]? Box { get; private init; }

    public ImageSummary? Grid { get; private init; }

    /// <summary>How many rows can be used.</summary>
    public int? Records { get; private init; }

    /// <summary>The shallowest and the deepest record.</summary>
    public double[]? DepthM { get; private init; }

    public IReadOnlyList<UnusedRows>? Unused { get; private init; }

    /// <summary>What else --var could name.</summary>
    public IReadOnlyList<string>? Variables { get; private init; }

    public static FileSummary Of(GridFile file, int files)
    {
        (GeoGrid grid, Quantity quantity, IReadOnlyList<Image> images) = file.Archive;
        float[] mapped = Finite(images);
        float[] values = file.SwathValues ?? mapped;
        Array.Sort(values);
        Cadence? cadence = file.SwathValues is null ? Cadence.Of(images) : null;
        GeoPoint first = grid.Centre(0);
        GeoPoint last = grid.Centre(grid.Pixels - 1);

        // By way of its shortest text, so that 0.1f prints as 0.1.
        return Counted(
            new(file.SwathValues is null ? "grid" : "swath", file.Format, quantity.Name, quantity.Units),
            values.Length,
            i => double.Parse($"{values[i]}", null)
        ) with
        {
            Files = files,
            Start = images[0].IsDated ? images[0].Start.UtcDateTime : null,
            End = images[0].IsDated ? images[^1].End.UtcDateTime : null,
            Box = Rounded(new(first.Lon, first.Lat, last.Lon, last.Lat)),
            Grid = new(
                grid.Rows,
                grid.Columns,
                Math.Round(grid.LatStep, 7),
                Math.Round(grid.LonStep, 7),
                images.Count,
                cadence?.Name,
                cadence?.Missing ?? 0,
                mapped.Length
            ),
            Variables = file.Variables,
        };
    }

    public static FileSummary Of(InSituData data)
    {
        double[] values = [.. data.Values.Order()],
            depths = [.. data.Records.Select(record => record.DepthM).OfType<double>()];
        return Counted(new("in_situ", data.Format, data.Quantity.Name, data.Quantity.Units), values.Length, i =>
            values[i]
        ) with
        {
            Start = data.Records.Min(record => record.Time)?.UtcDateTime,
            End = data.Records.Max(record => record.Time)?.UtcDateTime,
            Box =
                data.Records.Count == 0 || !data.HasPositions
                    ? null
                    : Rounded(Contents.Box.Around(data.Records.Select(record => record.Position))),
            Records = data.Records.Count,
            DepthM = depths.Length == 0 ? null : [Math.Round(depths.Min(), 2), Math.Round(depths.Max(), 2)],
            Unused = data.Unused,
        };
    }

    private static FileSummary Counted(FileSummary summary, int count, Func<int, double> sorted) =>
        count == 0
            ? summary
            : summary with
            {
                Values = count,
                Min = sorted(0),
                Median = (sorted((count - 1) / 2) / 2) + (sorted(count / 2) / 2),
                Max = sorted(count - 1),
            };

    private static double[] Rounded(Box box) =>
        [
            .. ((double[])[GeoPoint.Wrap(box.West), box.South, -GeoPoint.Wrap(-box.East), box.North]).Select(edge =>
                Math.Round(edge, 5) + 0.0
            ),
        ];

    private static float[] Finite(IReadOnlyList<Image> images)
    {
        float[] values = new float[images.Sum(image => image.Values.Count(float.IsFinite))];
        int count = 0;
        foreach (float value in images.SelectMany(image => image.Values.Where(float.IsFinite)))
        {
            values[count++] = value;
        }

        return values;
    }
}

/// <summary>The shape of an archive.</summary>
/// <param name="Rows">Its height in pixels.</param>
/// <param name="Columns">Its width.</param>
/// <param name="LatStep">The height of a pixel in degrees.</param>
/// <param name="LonStep">Its width.</param>
/// <param name="Images">How many times it has.</param>
/// <param name="Step">daily, 8-day, monthly and so on.</param>
/// <param name="MissingImages">How many steps have no image.</param>
/// <param name="FilledPixels">How many pixels have a value, over all images. For a swath, after flags and bins.</param>
internal sealed record ImageSummary(
    int Rows,
    int Columns,
    double LatStep,
    double LonStep,
    int Images,
    string? Step,
    int MissingImages,
    int FilledPixels
);
