using System.Runtime.CompilerServices;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The regular grid that a box cuts from a file's axes, and the stored row and column behind each of its own.</summary>
internal sealed class GridWindow
{
    /// <summary>Two gigabytes of values.</summary>
    public const long MostValues = 500_000_000;

    private const int BlockValues = 1 << 24;

    // Axes are often in single precision, and a centre that lies on the edge of a box belongs to it.
    private const double SlackDegrees = 2e-5;

    private readonly GridRequest _request;
    private readonly int[] _rows;
    private readonly int[] _columns;

    public GridWindow(double[] lat, double[] lon, Box? box, GridRequest request)
    {
        _request = request;
        double[] east = Unwrapped(lon);
        if (!IsOrdered(lat) || !IsOrdered(east) || lat.Max(Math.Abs) > 90.001 || lon.Max(Math.Abs) > 720)
        {
            throw request.Refusal(
                "has axes that are not latitudes and longitudes in order. If it is projected, convert it with gdalwarp -t_srs EPSG:4326."
            );
        }

        double latStep = Step(lat) ?? Step(east) ?? 1.0 / 24,
            lonStep = Step(east) ?? latStep,
            west = east.Min();
        (int Index, double Place)[] rows =
        [
            .. lat.Index()
                .Where(row =>
                    box is not { } area
                    || (row.Item >= area.South - SlackDegrees && row.Item <= area.North + SlackDegrees)
                ),
        ];

        // A global grid may repeat its first column as its last, and has no ends, so it is opened where the box starts.
        (int Index, double Place)[] columns =
        [
            .. east.Index().Where(column => column.Item - west < 360 - (lonStep / 2)),
        ];
        if (box is { } wanted && (wanted.WidthDegrees < 360 || east.Max() - west > 360 - (1.5 * lonStep)))
        {
            columns =
            [
                .. columns
                    .Select(column => (column.Index, Place: wanted.EastOfWest(column.Place + SlackDegrees)))
                    .Where(column => column.Place <= wanted.WidthDegrees + (2 * SlackDegrees)),
            ];
        }

        if (rows.Length == 0 || columns.Length == 0)
        {
            throw new InputException(
                $"the box {box} holds no pixel of {request.Path}, which covers {new Box(west, lat.Min(), east.Max(), lat.Max())}. The order is west,south,east,north."
            );
        }

        // With west and east swapped, a box goes the long way round, and takes the two ends of a regional grid without its middle.
        double[] places = [.. columns.Select(column => column.Place).Order()];
        if (
            box is not null
            && places.Skip(1).Zip(places, (next, last) => next - last).Any(gap => gap > Math.Max(180, 2 * lonStep))
        )
        {
            throw new InputException(
                $"the box {box} goes round the world, and takes both ends of {request.Path} without its middle. Are west and east swapped?"
            );
        }

        if (box is { WidthDegrees: > 180 } wide && wide.West > wide.East)
        {
            request.Notes.Add(
                $"the box runs east from {wide.West} to {wide.East}, which is {wide.WidthDegrees:0.#} degrees. Are west and east swapped?"
            );
        }

        // Output keeps the file's own numbers, plus whole turns where they would otherwise fall back.
        (int Index, double Place) first = columns.MinBy(column => column.Place);
        double Rising((int Index, double Place) column) =>
            lon[column.Index]
            + (360 * Math.Round((lon[first.Index] + column.Place - first.Place - lon[column.Index]) / 360));
        (_rows, double[] north) = Evened(rows, latStep);
        (_columns, east) = Evened([.. columns.Select(column => (column.Index, Rising(column)))], lonStep);
        Axes = new(north, east, NorthFirst: lat[0] > lat[^1]);
        CheckSize(1);
        Grid = new(
            new(Math.Max(-90, north[0]), GeoPoint.Wrap(east[0])),
            Step(north) ?? latStep,
            Step(east) ?? lonStep,
            north.Length,
            east.Length
        );
    }

    public GeoGrid Grid { get; }

    public GridAxes Axes { get; }

    /// <summary>The stored rows that the grid spans.</summary>
    public Run StoredRows =>
        Runs(_rows).ToArray() is [var first, ..] runs ? new(first.First, runs[^1].End - first.First) : default;

    /// <summary>The stored columns that it needs.</summary>
    public IEnumerable<Run> StoredColumns => Runs(_columns);

    public void CheckSize(int images)
    {
        if ((double)images * _rows.Length * _columns.Length > MostValues || images > 1_000_000)
        {
            throw _request.Refusal(
                $"has {images} images of {_columns.Length} x {_rows.Length} pixels, and at most {MostValues:N0} values are read. Give a smaller --box."
            );
        }
    }

    /// <summary>A map for each image. Only the stored rows and columns that the grid needs are read, a bounded block at a time.</summary>
    public float[][] Read(Run images, BlockReader read)
    {
        CheckSize(images.Count);
        float[][] maps =
        [
            .. Enumerable.Range(0, images.Count).Select(_ => GC.AllocateUninitializedArray<float>(Grid.Pixels)),
        ];
        if (_rows.Contains(-1) || _columns.Contains(-1))
        {
            Array.ForEach(maps, map => Array.Fill(map, float.NaN));
        }

        foreach (Run columns in Runs(_columns))
        {
            foreach (Run rows in Runs(_rows).SelectMany(run => run.Split(Math.Max(1, BlockValues / columns.Count))))
            {
                foreach (Run batch in images.Split(Math.Max(1, BlockValues / columns.Count / rows.Count)))
                {
                    _request.Cancel.ThrowIfCancellationRequested();
                    float[] block = read(batch, rows, columns);
                    for (int image = 0; image < batch.Count; image++)
                    {
                        Place(
                            block.AsSpan(image * rows.Count * columns.Count),
                            rows,
                            columns,
                            maps[batch.First - images.First + image]
                        );
                    }
                }
            }
        }

        return maps;
    }

    private static double? Step(double[] axis) =>
        axis.Length > 1 ? Math.Abs(axis[^1] - axis[0]) / (axis.Length - 1) : null;

    private static bool IsOrdered(double[] axis) =>
        axis.Length > 0
        && axis.All(double.IsFinite)
        && axis.Skip(1).Zip(axis, (next, last) => (next - last) * (axis[^1] - axis[0])).All(product => product > 0);

    /// <summary>Longitudes with no jump at 180 or 360.</summary>
    private static double[] Unwrapped(double[] lon)
    {
        double[] east = [.. lon];
        for (int i = 1; i < east.Length; i++)
        {
            east[i] -= 360 * Math.Round((east[i] - east[i - 1]) / 360);
        }

        return east;
    }

    /// <summary>The stored indices that are needed, in runs. A box across a file's seam needs two.</summary>
    private static IEnumerable<Run> Runs(int[] indices)
    {
        const int LongestGap = 32;
        int[] sorted = [.. indices.Where(index => index >= 0).Order()];
        for (int start = 0, i = 1; i <= sorted.Length; i++)
        {
            if (i == sorted.Length || sorted[i] - sorted[i - 1] > LongestGap)
            {
                yield return new(sorted[start], sorted[i - 1] - sorted[start] + 1);
                start = i;
            }
        }
    }

    /// <summary>An axis in rising order. An uneven one, such as Mercator's, is sampled evenly, with -1 where nothing lies near.</summary>
    private (int[] Indices, double[] Places) Evened((int Index, double Place)[] axis, double meanStep)
    {
        int[] indices = Array.ConvertAll(axis, point => point.Index);
        double[] places = Array.ConvertAll(axis, point => point.Place);
        Array.Sort(places, indices);
        double step = Step(places) ?? meanStep;
        if (places.Index().All(point => Math.Abs(point.Item - places[0] - (point.Index * step)) <= step / 4))
        {
            return (indices, places);
        }

        _request.Notes.Add("an axis is unevenly spaced, so the nearest pixels are put on an even one.");
        step = Math.Max(
            step / 8,
            places.Skip(1).Zip(places, (next, last) => next - last).Order().ElementAt((places.Length - 2) / 2)
        );
        double[] even = Raster.Centres(
            places[0] - (step / 2),
            step,
            1 + (int)(((places[^1] - places[0]) / step) + 1e-3)
        );
        return (Array.ConvertAll(even, Nearest), even);

        int Nearest(double place)
        {
            int after = Math.Clamp(
                Array.BinarySearch(places, place) is var found && found < 0 ? ~found : found,
                1,
                places.Length - 1
            );
            int nearest = places[after] - place < place - places[after - 1] ? after : after - 1;
            if (
                Math.Abs(places[nearest] - place)
                <= (places[after] - places[after - 1] > 4 * step ? step / 2 : 2 * step)
            )
            {
                return indices[nearest];
            }

            return -1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(ReadOnlySpan<float> block, Run rows, Run columns, float[] map)
    {
        for (int row = 0; row < _rows.Length; row++)
        {
            if ((uint)(_rows[row] - rows.First) >= rows.Count)
            {
                continue;
            }

            ReadOnlySpan<float> line = block.Slice((_rows[row] - rows.First) * columns.Count, columns.Count);
            for (int column = 0; column < _columns.Length; column++)
            {
                if (_columns[column] - columns.First is int stored && (uint)stored < line.Length)
                {
                    map[(row * _columns.Length) + column] = line[stored];
                }
            }
        }
    }
}
