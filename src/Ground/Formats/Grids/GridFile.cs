using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The images of one file, in its own order.</summary>
internal sealed record GridFile(string Format, Archive Archive)
{
    /// <summary>For a swath, its values in the box before flags and bins. Null for a mapped image.</summary>
    public float[]? SwathValues { get; init; }

    /// <summary>How many of those its flags rule out.</summary>
    public int FlaggedValues { get; init; }

    /// <summary>What else --var could name.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    public static GridFile Read(SourceFile file, GridRequest request) =>
        file.Kind switch
        {
            FileKind.Hdf5 or FileKind.ClassicNetCdf => NetCdfGrid.Read(Dataset.Open(file), request),
            FileKind.Tiff => GeoTiff.Read(file, request),
            FileKind.Hdf4 => Hdf4.Read(file, request),
            FileKind.Text => FromText(file.ReadText(), request),
            _ => throw request.Refusal("is a workbook or a zip archive, and an image is needed here."),
        };

    private static GridFile FromText(string text, GridRequest request) =>
        EsriAscii.Recognises(text)
            ? EsriAscii.Read(text, request)
            : TableGrid.Read(
                TextTable.Find(request.Path, text, MeasurementTable.Ranking(request.Source.Variable)),
                request
            )
                ?? throw request.Refusal(
                    "is not an image: not NetCDF, HDF, GeoTIFF, ESRI ASCII, or a table with a row for each pixel of a grid."
                );
}
