using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Reads measurements made in the water.</summary>
internal static class InSituReader
{
    public static InSituData Read(string path, InSituSettings settings) =>
        SourceFile.Read(path, file => Read(file, settings)) is { HasPositions: true } data
            ? data
            : throw new InputException(
                $"{path} has no latitude and longitude. Give its position with --lat and --lon."
            );

    /// <summary>As the other, but a file with no position still gives its values.</summary>
    public static InSituData Read(SourceFile file, InSituSettings settings) =>
        file.Kind switch
        {
            FileKind.Text => FromText(file.Path, file.ReadText(), settings),
            FileKind.ClassicNetCdf or FileKind.Hdf5 => NetCdfSamples.Read(Dataset.Open(file), settings),
            FileKind.Workbook => Workbook.Read(file, settings),
            _ => throw new InputException($"{file.Path} is an image, and measurements in the water are needed here."),
        };

    public static InSituData FromText(string path, string text, InSituSettings settings)
    {
        if (SeaBass.Recognises(text))
        {
            return SeaBass.Read(path, text, settings);
        }

        return SlocumDba.Recognises(text)
            ? SlocumDba.Read(path, text, settings)
            : TableRecords.Read(TextTable.Parse(path, text, MeasurementTable.Ranking(settings.Column)), settings);
    }
}
