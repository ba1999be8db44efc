using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>A grid written as a table with a row for each time and pixel, as ERDDAP's CSV is.</summary>
internal static class TableGrid
{
    /// <summary>A table may leave out its land and cloud, but scattered stations fill far less of their lattice than this.</summary>
    private const double LeastShareFilled = 0.05;

    /// <summary>Null for a table whose positions are no grid.</summary>
    public static GridFile? Read(Table? table, GridRequest request)
    {
        if (table is null)
        {
            return null;
        }

        var measurements = new MeasurementTable(table, request.Source.Variable, request.Source.Style, request.Notes);
        List<(DateTimeOffset? Time, GeoPoint Position, float Value)> pixels = [];
        (int count, string? first) unreadable = (0, null);
        foreach (Measurement row in measurements.Read())
        {
            request.Cancel.ThrowIfCancellationRequested();
            if (
                row is { Fault: RowFault.None or RowFault.NoValue or RowFault.Flagged, Position: { } position }
                && (row.Time is not null || !measurements.HasTimes)
            )
            {
                pixels.Add((row.Time, position, row.Fault == RowFault.None ? (float)row.Value : float.NaN));
            }
            else
            {
                unreadable = (unreadable.count + 1, unreadable.first ?? $"line {row.Row.Line}: {row.Problem}");
            }
        }

        if (pixels.Count == 0)
        {
            return null;
        }

        Box extent = Box.Around(pixels.Select(pixel => pixel.Position));
        double East(GeoPoint point) => extent.West + extent.EastOfWest(point.Lon + 1e-9) - 1e-9;
        Dictionary<DateTimeOffset, int> times = pixels
            .Select(pixel => pixel.Time ?? default)
            .Distinct()
            .Index()
            .ToDictionary(time => time.Item, time => time.Index);
        if (
            Lattice(pixels.Select(pixel => pixel.Position.Lat)) is not { } lat
            || Lattice(pixels.Select(pixel => East(pixel.Position))) is not { } lon
            || pixels.Count < Math.Max(2.0 * times.Count, LeastShareFilled * times.Count * lat.Length * lon.Length)
        )
        {
            return null;
        }

        lat = pixels[0].Position.Lat > pixels[^1].Position.Lat ? [.. lat.Reverse()] : lat;
        float[][] maps = [.. times.Select(_ => Enumerable.Repeat(float.NaN, lat.Length * lon.Length).ToArray())];
        int repeated = 0;
        foreach ((DateTimeOffset? time, GeoPoint position, float value) in pixels)
        {
            ref float stored = ref maps[times[time ?? default]][
                (IndexOn(lat, position.Lat) * lon.Length) + IndexOn(lon, East(position))
            ];
            repeated += float.IsNaN(stored) ? 0 : 1;
            stored = float.IsNaN(stored) ? value : stored;
        }

        request.Notes.AddRange(
            repeated == 0 ? [] : [$"{repeated} rows repeat the time and place of an earlier one, which is kept."]
        );
        request.Notes.AddRange(
            unreadable.count == 0 ? [] : [$"{unreadable.count} rows cannot be read (first at {unreadable.first})."]
        );
        Image[] periods = measurements.HasTimes
            ? [.. times.Keys.Select(time => Periods.At(time) with { Stamp = time })]
            : [Periods.InName(request.Path) ?? Periods.Unknown];
        return new(
            "table of pixels",
            new Raster(Quantity.Of(measurements), lat, lon, periods, Raster.InMemory(maps, lon.Length)).Crop(request)
        );
    }

    /// <summary>Whether a table is better described as a grid than as samples: every pixel of a lattice once at each time.</summary>
    public static bool IsComplete(GridFile grid, int rows) =>
        rows == (long)grid.Archive.Images.Count * grid.Archive.Grid.Pixels;

    private static int IndexOn(double[] axis, double place) =>
        (int)Math.Round((place - axis[0]) / (axis[^1] - axis[0]) * (axis.Length - 1));

    /// <summary>The even axis on which all the places lie, with any that are skipped put in. Null if there is none.</summary>
    private static double[]? Lattice(IEnumerable<double> places)
    {
        double[] seen = [.. places.Select(place => Math.Round(place, 7)).Distinct().Order()];
        double[] gaps = [.. seen.Skip(1).Zip(seen, (next, last) => next - last)];
        double least = gaps.DefaultIfEmpty(0).Min(),
            step = gaps.Where(gap => gap < 1.5 * least).DefaultIfEmpty(0).Average();
        double steps = gaps.Sum(gap => Math.Round(gap / step));
        if (seen.Length < 2 || steps > seen.Length / LeastShareFilled)
        {
            return null;
        }

        step = (seen[^1] - seen[0]) / steps;
        if (!seen.All(place => Math.Abs(Math.IEEERemainder(place - seen[0], step)) <= step / 5))
        {
            return null;
        }

        return steps == gaps.Length ? seen : Raster.Centres(seen[0] - (step / 2), step, (int)steps + 1);
    }
}
