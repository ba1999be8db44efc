using System.Text.Json;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>HDF4, in which NASA published until 2014. Its mapped images are read through GDAL.</summary>
internal static class Hdf4
{
    private const string Why = "is HDF4, which is read through gdal_translate";

    public static GridFile Read(SourceFile file, GridRequest request)
    {
        // Binned files are common, and no conversion would help, so this is said with or without GDAL.
        if (Holds(file.Stream, "Level-3 Binned Data"u8) && Holds(file.Stream, "BinList"u8))
        {
            throw Hdf5Reader.BinnedFile(file.Path);
        }

        using var info = JsonDocument.Parse(Gdal.Run("gdalinfo", ["-json", file.Stream.Name], request, Why));
        Metadata attributes = Metadata.Of(Domain(info, "").Select(item => (item.Name, (object)item.Value.ToString())));
        if (attributes.Text("Title").Contains("Level-2", StringComparison.Ordinal))
        {
            throw request.Refusal(
                "is a Level-2 swath in HDF4, whose flags and positions GDAL does not carry over. Get the NetCDF version of the file instead."
            );
        }

        return Gdal.Translate(Subdataset(info, request) ?? file.Stream.Name, request, Why, image =>
            GeoTiff.Read(image, request)
        ) with
        {
            Format = "HDF4",
        };
    }

    /// <summary>Null for a file of one array. A description reads "[2160x4320] l3m_data (32-bit floating-point)".</summary>
    private static string? Subdataset(JsonDocument info, GridRequest request)
    {
        (string Source, TableColumn Name)[] arrays =
        [
            .. Domain(info, "SUBDATASETS")
                .Chunk(2)
                .Select(pair =>
                    (
                        pair[0].Value.ToString(),
                        new TableColumn(0, pair[^1].Value.ToString().Split(' ').ElementAtOrDefault(1) ?? "")
                    )
                ),
        ];
        int Rank(TableColumn name)
        {
            if (MeasurementTable.Ranking(request.Source.Variable)(name) is > 0 and int rank)
            {
                return 1 + rank;
            }

            return name.Name == "l3m_data" ? 1 : 0;
        }
        if (arrays.Length == 0)
        {
            return null;
        }

        return arrays.MaxBy(array => Rank(array.Name)) is var best && Rank(best.Name) > 0
            ? best.Source
            : throw request.Refusal(
                $"has no {request.Source.Variable ?? "chlorophyll"}. Name one of its arrays with --var: {string.Join(", ", arrays.Take(30).Select(array => array.Name))}."
            );
    }

    private static JsonProperty[] Domain(JsonDocument info, string name) =>
        info.RootElement.TryGetProperty("metadata", out JsonElement all)
        && all.TryGetProperty(name, out JsonElement domain)
            ? [.. domain.EnumerateObject()]
            : [];

    private static bool Holds(FileStream file, ReadOnlySpan<byte> text)
    {
        byte[] block = new byte[1 << 20];
        for (long offset = 0; offset < file.Length; offset += block.Length - text.Length)
        {
            if (block.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, block, offset)).IndexOf(text) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
