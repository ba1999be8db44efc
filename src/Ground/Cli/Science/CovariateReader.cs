using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Cli.Science;

/// <summary>Reads a covariate that a user names as NAME=PATH: a column of a table of dates, or a variable of some grids.</summary>
internal static class CovariateReader
{
    public const int MostCovariates = 20;

    // A reanalysis may have pixels of 2.5 degrees, whose centres all lie outside a small sea.
    private const double MarginDegrees = 1.3;

    public static (string Name, string Path) Split(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } path]
            ? (name, path)
            : throw new InputException(
                $"--covariate '{text}' is not NAME=PATH, such as sst=sst_folder or dmi=indices.csv."
            );

    public static Covariate Read(string text, GeoGrid grid, TableStyle style, Job job)
    {
        (string name, string path) = Split(text);
        try
        {
            return Index(name, path, style, job)
                ?? Covariate.Of(name, ArchiveReader.Read(new([path], Around(grid), name), job.Log, job.Cancel));
        }
        catch (InputException error)
        {
            throw new InputException($"the covariate {name}: {error.Message}");
        }
    }

    /// <summary>Null unless the file is a table without places, or with only one.</summary>
    private static Covariate? Index(string name, string path, TableStyle style, Job job)
    {
        string? text = File.Exists(path)
            ? SourceFile.Read(path, file => file.Kind == FileKind.Text ? file.ReadText() : null)
            : null;
        if (text is null)
        {
            return null;
        }

        List<string> notes = [];
        var table = new MeasurementTable(
            TextTable.Parse(path, text, MeasurementTable.Ranking(name)),
            name,
            style,
            notes
        );
        job.Log.Notes(path, notes);
        if (table.HasPositions && table.Read().Select(row => row.Position).OfType<GeoPoint>().Distinct().Skip(1).Any())
        {
            return null;
        }

        Measurement[] rows = table.HasTimes
            ? [.. table.Read()]
            : throw new InputException($"{path} has no column of dates. It has {table.Table.Names}.");
        if (
            rows.Where(row => row.Fault is not (RowFault.None or RowFault.NoValue)).ToArray()
            is [Measurement first, ..] bad
        )
        {
            job.Log.Warn(
                $"{path}: {bad.Length} of {rows.Length} rows are left out. The first is line {first.Row.Line}: {first.Problem}."
            );
        }

        return Covariate.Of(
            name,
            rows.Where(row => row.Fault == RowFault.None).Select(row => (row.Time!.Value, row.Value))
        );
    }

    private static Box Around(GeoGrid grid)
    {
        double west = grid.SouthWest.Lon - MarginDegrees;
        double south = grid.SouthWest.Lat - MarginDegrees;
        return new(
            west,
            Math.Max(-90, south),
            west + (grid.Columns * grid.LonStep) + (2 * MarginDegrees),
            Math.Min(90, south + (grid.Rows * grid.LatStep) + (2 * MarginDegrees))
        );
    }
}
