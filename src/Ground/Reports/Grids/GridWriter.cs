using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Reports.Grids;

/// <summary>Writes layers on an archive's grid, in the format that the file's extension names.</summary>
internal static class GridWriter
{
    /// <summary>Refuses a name that cannot be written. Call it before a long job.</summary>
    public static string Check(string path)
    {
        _ = WriterFor(path);
        return Directory.Exists(path) ? throw new InputException($"'{path}' is a folder. Name a file to write.") : path;
    }

    public static void Write(string path, string title, Archive like, params IReadOnlyList<Layer> layers) =>
        Write(path, title, like, layers, CancellationToken.None);

    /// <param name="path">The file.</param>
    /// <param name="title">What it holds, in a few words.</param>
    /// <param name="like">Gives the grid, and its images give the times. Their values are not read.</param>
    /// <param name="layers">The variables. One that has time has a map for each image.</param>
    /// <param name="cancel">Stops the writing, and leaves no file.</param>
    public static void Write(
        string path,
        string title,
        Archive like,
        IReadOnlyList<Layer> layers,
        CancellationToken cancel
    ) => WriterFor(path)(path, GridProduct.Of(title, like, layers, cancel));

    private static Action<string, GridProduct> WriterFor(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".nc" or ".nc4" or ".cdf" => NetCdfWriter.Write,
            ".tif" or ".tiff" => GeoTiffWriter.Write,
            ".csv" => CsvGridWriter.Write,
            ".png" => PngWriter.Write,
            _ => throw new InputException(
                $"'{path}' names no format that can be written. End it with .nc, .tif, .csv or .png."
            ),
        };
}
