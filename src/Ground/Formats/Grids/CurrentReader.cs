using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Reads the current that a glider will feel from a CF NetCDF file: the mean over its dive and over the mission's days.</summary>
internal static class CurrentReader
{
    /// <summary>The strongest tidal races run at about this speed, so more means that the units are wrong.</summary>
    private const float FastestMps = 10;

    private static readonly string[] EastNames =
    [
        "uo",
        "u",
        "water_u",
        "utotal",
        "u_current",
        "ugos",
        "ucur",
        "ucurr",
        "u_eastward",
        "eastward_velocity",
        "evel",
    ];
    private static readonly string[] NorthNames =
    [
        "vo",
        "v",
        "water_v",
        "vtotal",
        "v_current",
        "vgos",
        "vcur",
        "vcurr",
        "v_northward",
        "northward_velocity",
        "nvel",
    ];

    /// <param name="path">The file.</param>
    /// <param name="sea">The cells to give a current to.</param>
    /// <param name="period">The mission's days.</param>
    /// <param name="depthM">How deep the vehicle dives.</param>
    /// <param name="log">Is told what was averaged, and of any cell or day that the file lacks.</param>
    /// <param name="cancel">Stops the reading.</param>
    public static CurrentField Read(
        string path,
        Sea sea,
        (DateTimeOffset Start, DateTimeOffset End) period,
        double depthM,
        ILogger log,
        CancellationToken cancel = default
    ) => SourceFile.Read(path, source =>
        {
            var file = Dataset.Open(
                source.Kind is FileKind.ClassicNetCdf or FileKind.Hdf5
                    ? source
                    : throw new InputException($"{path} is not NetCDF, and currents are read from CF NetCDF.")
            );
            var request = new GridRequest(path, new([path]), cancel);
            float[] Component(string direction, string[] names) =>
                OnCells(Find(file, direction, names, request), sea, period, depthM, request);
            float[] east = Component("eastward", EastNames);
            float[] north = Component("northward", NorthNames);

            int[] unknown = [.. Enumerable.Range(0, sea.Cells).Where(cell => float.IsNaN(east[cell] + north[cell]))];
            foreach (int cell in unknown)
            {
                east[cell] = 0;
                north[cell] = 0;
            }

            float fastest = east.Zip(north, float.Hypot).Max();
            if (unknown.Length == sea.Cells || fastest > FastestMps)
            {
                throw request.Refusal(
                    fastest > FastestMps
                        ? $"has a current of {fastest:0.#} m/s. Are its units right?"
                        : "has no current anywhere in the pack's sea."
                );
            }

            log.Notes(path, request.Notes.Distinct());
            if (unknown.Length > 0)
            {
                log.Warn(
                    $"{path} has no current for {unknown.Length} of the {sea.Cells} sea cells, which are taken as still."
                );
            }

            return new CurrentField(east, north);
        });

    private static GridLayout Find(Dataset file, string direction, string[] names, GridRequest request)
    {
        // The whole current is preferred to a part of it, whose standard name is longer.
        Variable data = file.Ranked(variable => VelocityRank(variable, $"{direction}_sea_water_velocity", names))
            .FirstOrDefault()
            ?? throw request.Refusal(
                $"has no variable with the standard name {direction}_sea_water_velocity, or named {names[0]} or {names[1]}. It has {file.Names}."
            );
        return GridLayout.Of(file, data) is { IsSwath: false } layout
            ? layout
            : throw request.Refusal(
                $"has {data}, but not on axes of latitude and longitude. Regrid it, with its vectors turned to east and north."
            );
    }

    private static float[] OnCells(
        GridLayout layout,
        Sea sea,
        (DateTimeOffset, DateTimeOffset) period,
        double depthM,
        GridRequest request
    )
    {
        (double[] lat, double[] lon) = layout.Axes();
        double margin =
            2.01
            * Math.Max(
                Math.Abs(lat[^1] - lat[0]) / Math.Max(1, lat.Length - 1),
                lon.Length > 1 ? Math.Abs(GeoPoint.Wrap(lon[1] - lon[0])) : 0
            );
        var window = new GridWindow(
            lat,
            lon,
            Box.Around(Enumerable.Range(0, sea.Cells).Select(sea.Centre)).Padded(margin),
            request
        );
        double[] sums = new double[window.Grid.Pixels];
        double[] weights = new double[window.Grid.Pixels];
        int[] times = Times(layout.ReadPeriods(), period, request);
        foreach ((ImageDimensions level, double thickness) in Levels(layout, depthM, request))
        {
            foreach (
                (int pixel, float value) in times
                    .SelectMany(time => window.Read(new(time, 1), level.Read)[0].Index())
                    .Where(entry => float.IsFinite(entry.Item))
            )
            {
                sums[pixel] = sums[pixel] + (thickness * value);
                weights[pixel] = weights[pixel] + thickness;
            }
        }

        double mps = MpsPerUnit(layout.Slab.Data, request);
        double[] mean = [.. sums.Zip(weights, (sum, weight) => mps * sum / weight)];
        return
        [
            .. Enumerable.Range(0, sea.Cells).Select(cell => (float)Interpolate(mean, window.Grid, sea.Centre(cell))),
        ];
    }

    private static int VelocityRank(Variable variable, string standardName, string[] names) =>
        variable.StandardName switch
        {
            _ when !variable.IsNumeric => 0,
            var own when own == standardName => 3,
            var own
                when own.Contains(standardName, StringComparison.Ordinal)
                    && !own.Contains(' ', StringComparison.Ordinal) => 2,
            var own when own.Contains("wind", StringComparison.Ordinal) => 0,
            _ => names.Contains(variable.Name, StringComparer.OrdinalIgnoreCase) ? 1 : 0,
        };

    /// <summary>The images in the period, or else the nearest.</summary>
    private static int[] Times(Image[] images, (DateTimeOffset Start, DateTimeOffset End) period, GridRequest request)
    {
        double DaysOff(int i) =>
            Math.Max(0, Math.Max((period.Start - images[i].End).TotalDays, (images[i].Start - period.End).TotalDays));
        int[] within = [.. Enumerable.Range(0, images.Length).Where(i => DaysOff(i) == 0)];
        if (images.Length == 0)
        {
            throw request.Refusal("has an empty time axis.");
        }

        int[] chosen = within.Length > 0 ? within : [Enumerable.Range(0, images.Length).MinBy(DaysOff)];
        if (images[0].IsDated)
        {
            request.Notes.Add(
                within.Length > 0
                    ? $"currents are the mean from {images[chosen[0]].Start:yyyy-MM-dd} to {images[chosen[^1]].End:yyyy-MM-dd}."
                    : $"it has no time in the pack's period, so the currents are those of {images[chosen[0]].Time:yyyy-MM-dd}, {DaysOff(chosen[0]):0} days away."
            );
        }

        return chosen;
    }

    /// <summary>Each level stands for the water from halfway to the one above to halfway to the one below.</summary>
    private static IEnumerable<(ImageDimensions Level, double ThicknessM)> Levels(
        GridLayout layout,
        double depthM,
        GridRequest request
    )
    {
        int[] further = [.. layout.Slab.FurtherAxes];
        if (further.Length == 0)
        {
            return [(layout.Slab, 1)];
        }

        Variable labels =
            further is [int axis] && layout.IsVertical(axis)
                ? layout.Labels(axis)!
                : throw request.Refusal($"has {layout.Slab.Data} on an axis that is neither time nor depth.");
        (int Index, double Depth)[] levels =
        [
            .. labels
                .Read()
                .Select(level => Math.Abs(level) * Depths.MetresPerUnit(labels.Heading, isPressure: false))
                .Index()
                .OrderBy(level => level.Item),
        ];
        double Edge(int i)
        {
            if (i == 0)
            {
                return 0;
            }

            return Math.Min(
                Math.Max(depthM, 1e-3),
                i == levels.Length ? levels[^1].Depth : (levels[i - 1].Depth + levels[i].Depth) / 2
            );
        }
        request.Notes.Add($"currents are the mean over the top {Edge(levels.Length):0} m. --dive-depth sets that.");
        return levels
            .Select((level, i) => (layout.Slab.At(further[0], level.Index), ThicknessM: Edge(i + 1) - Edge(i)))
            .Where(level => level.ThicknessM > 0);
    }

    private static double MpsPerUnit(Variable data, GridRequest request) =>
        new TableColumn(0, data.Units.Replace("(", "", StringComparison.Ordinal)).Key switch
        {
            ['c', 'm', 's', ..] or ['c', 'e', 'n', 't', 'i', ..] => 0.01,
            ['m', 'm', 's', ..] => 0.001,
            "knot" or "knots" or "kt" or "kts" => 1852.0 / 3600,
            "" or ['m', 's', ..] or ['m', 'e', 't', .., 's' or 'c' or 'd' or '1'] => 1,
            _ => throw request.Refusal(
                $"gives {data} in '{CellText.Shortened(data.Units)}', and m/s, cm/s, mm/s or knots are understood."
            ),
        };

    /// <summary>Bilinear over the corners that are water. A model's coast is coarser than a satellite's, so beside it the next ring serves.</summary>
    private static double Interpolate(double[] field, GeoGrid grid, GeoPoint point)
    {
        GridPoint place = grid.ToGrid(point);
        foreach (int reach in (int[])[1, 2])
        {
            double sum = 0;
            double total = 0;
            for (int i = 0; i < 4 * reach * reach; i++)
            {
                var corner = new GridPoint(
                    Math.Floor(place.X) + 1 - reach + (i % (2 * reach)),
                    Math.Floor(place.Y) + 1 - reach + (i / (2 * reach))
                );
                if (grid.PixelAt(corner) is >= 0 and int pixel && !double.IsNaN(field[pixel]))
                {
                    double weight = (reach - Math.Abs(corner.X - place.X)) * (reach - Math.Abs(corner.Y - place.Y));
                    sum = sum + (weight * field[pixel]);
                    total = total + weight;
                }
            }

            if (total > 0)
            {
                return sum / total;
            }
        }

        return double.NaN;
    }
}
