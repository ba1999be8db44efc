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

/// <summary>Reads a chart such as GEBCO or ETOPO, of heights or of depths, as the sea floor under a grid.</summary>
internal static class DepthReader
{
    // A chart is read this far beyond the sea, so that its points surround every pixel. Few charts are coarser.
    private const double MarginDegrees = 0.2;

    // Land in a chart of heights has the other sign, and the satellite's coast is rough. Past this the sign is in doubt.
    private const double LeastAgreement = 0.75;

    private const double DeepestM = 11_100;

    private static readonly string[] Names =
    [
        "elevation",
        "depth",
        "z",
        "bathymetry",
        "bathy",
        "topo",
        "topography",
        "altitude",
        "deptho",
        "rose",
        "height",
        "band1",
    ];

    public static SeaFloor Read(string path, Sea sea, ILogger log, CancellationToken cancel = default)
    {
        (Archive chart, GridRequest request) = ReadAround(path, sea.Grid, MarginDegrees, cancel);
        if (Math.Max(chart.Grid.LatStep, chart.Grid.LonStep) is > MarginDegrees and double step)
        {
            (chart, request) = ReadAround(path, sea.Grid, step * 1.01, cancel);
        }

        float[] values = chart.Images is [Image only]
            ? only.Values
            : throw request.Refusal($"has {chart.Images.Count} images or bands, and a chart has one.");
        float scale = Sign(values, chart.Grid, sea, request) * MetresPerUnit(chart.Quantity, request);
        float[] depthM = Array.ConvertAll(values, value =>
            Math.Abs(value * scale) <= DeepestM ? Math.Max(0, value * scale) : float.NaN
        );
        SeaFloor floor = new SeaFloor(chart.Grid, depthM).ResampledTo(sea.Grid);
        log.Notes(path, request.Notes);
        int unknown = Enumerable.Range(0, sea.Cells).Count(cell => double.IsNaN(floor.DepthAt(sea.Centre(cell))));
        if (unknown > 0)
        {
            log.Warn(
                $"{path} gives no depth for {unknown} of the {sea.Cells} sea cells. Under a minimum depth no route enters them."
            );
        }

        return floor;
    }

    private static (Archive Chart, GridRequest Request) ReadAround(
        string path,
        GeoGrid grid,
        double marginDegrees,
        CancellationToken cancel
    ) => SourceFile.Read(path, file =>
        {
            var extent = Extent.Of(grid);
            Box box = new Box(extent.West, extent.South, extent.East, extent.North).Padded(marginDegrees);
            Dataset? set = file.Kind is FileKind.Hdf5 or FileKind.ClassicNetCdf ? Dataset.Open(file) : null;
            var request = new GridRequest(path, new([path], box, set is null ? null : VariableIn(set)), cancel)
            {
                Assumed = new("depth", "", IsChlorophyll: false),
            };
            GridFile chart = set is null ? GridFile.Read(file, request) : NetCdfGrid.Read(set, request);
            return (chart.Archive, request);
        });

    private static string VariableIn(Dataset set) =>
        set.Ranked(variable => GridLayout.Of(set, variable) is null ? 0 : Rank(variable)).FirstOrDefault()?.Name
        ?? throw new InputException(
            $"{set.Path} is no chart: it has no grid named elevation, depth, z or the like. It has {set.Names}."
        );

    private static int Rank(Variable variable) =>
        variable switch
        {
            {
                StandardName: "height_above_mean_sea_level" or "bedrock_altitude" or "height_above_reference_ellipsoid"
            } => 3,
            _ when variable.StandardName.StartsWith("sea_floor_depth", StringComparison.Ordinal) => 3,
            _ when Names.Contains(variable.Heading.Key) => 2,
            _ => variable.Heading.Has("elevation", "depth", "bathymetry", "topography")
            && !variable.Heading.IsAboutAValue
            && !variable.Heading.Has("mixed", "secchi", "euphotic")
                ? 1
                : 0,
        };

    /// <summary>Charts often mislabel their sign, but what the satellite sees as sea lies below the surface.</summary>
    private static float Sign(float[] values, GeoGrid grid, Sea sea, GridRequest request)
    {
        float[] underSea =
        [
            .. Enumerable
                .Range(0, sea.Cells)
                .Select(cell => grid.PixelAt(sea.Centre(cell)))
                .Where(pixel => pixel >= 0)
                .Select(pixel => values[pixel])
                .Where(value => float.IsFinite(value) && value != 0),
        ];
        if (underSea.Length == 0)
        {
            throw request.Refusal(
                "has no depth under the images' sea. Is it a chart of another area, or of the land alone?"
            );
        }

        double negative = (double)underSea.Count(value => value < 0) / underSea.Length;
        if (Math.Max(negative, 1 - negative) < LeastAgreement)
        {
            throw request.Refusal(
                $"is below zero under {negative:0%} of the images' sea and above it under the rest, so it is no chart of that sea."
            );
        }

        request.Notes.Add(
            negative > 0.5
                ? "it is read as heights, which are negative at sea."
                : "it is read as depths, which are positive at sea."
        );
        return negative > 0.5 ? -1 : 1;
    }

    private static float MetresPerUnit(Quantity quantity, GridRequest request)
    {
        if (quantity.Units.Length == 0)
        {
            request.Notes.Add("it gives no units, and is taken to be in metres.");
            return 1;
        }

        var heading = new TableColumn(0, quantity.Units);
        return heading switch
        {
            _ when heading.Has("ft", "foot", "feet") => 0.3048f,
            _ when heading.Has("fathom", "fathoms", "fm") => 1.8288f,
            _ when heading.Has("km", "kilometer", "kilometers", "kilometre", "kilometres") => 1000,
            _ when heading.Has("cm") => 0.01f,
            _ when heading.Has("m", "meter", "meters", "metre", "metres") && !quantity.IsChlorophyll => 1,
            _ => throw request.Refusal(
                $"has {quantity.Name} in '{CellText.Shortened(quantity.Units)}', and a chart is in metres, feet or fathoms."
            ),
        };
    }
}
