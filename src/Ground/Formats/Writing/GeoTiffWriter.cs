using System.Runtime.InteropServices;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>Deflated 32-bit floats on WGS 84, with NaN for gaps. Each time of each layer is a band, described as "chl 2024-03-05T00:00:00Z".</summary>
internal static class GeoTiffWriter
{
    private const int StripBytes = 1 << 18;

    public static void Write(string path, GridProduct product)
    {
        (Layer Layer, string Description, float[] Map)[] bands =
        [
            .. product.Layers.SelectMany(layer =>
                layer.Maps.Select(
                    (map, step) =>
                        (
                            layer,
                            layer.HasTime ? $"{layer.Name} {product.Periods[step].Label.UtcDateTime:s}Z" : layer.Name,
                            map
                        )
                )
            ),
        ];
        if (bands.Length is 0 or > short.MaxValue)
        {
            throw new InputException(
                $"a GeoTIFF holds 1 to {short.MaxValue} bands, and this result has {bands.Length}. Write it as .nc."
            );
        }

        GeoGrid grid = product.Grid;
        int stripRows = Math.Clamp(StripBytes / sizeof(float) / grid.Columns, 1, grid.Rows);
        OutputFile.Write(path, file =>
        {
            using Tiff tiff = TiffImage.Open(
                file,
                (double)bands.Length * grid.Pixels * sizeof(float) > 2e9 ? "w8" : "w"
            )!;
            Describe(tiff, grid, bands.Length, stripRows);
            Place(tiff, grid);
            tiff.SetField((TiffTag)GeoTags.GdalNoData, "nan");
            tiff.SetField(
                (TiffTag)GeoTags.GdalMetadata,
                Items(product.Title, bands.Select(band => (band.Description, band.Layer.Units)))
            );
            int strip = 0;
            foreach (float[] map in bands.Select(band => band.Map))
            {
                product.Cancel.ThrowIfCancellationRequested();
                foreach (Run rows in new Run(0, grid.Rows).Split(stripRows))
                {
                    byte[] bytes = FromTheNorth(map, grid, rows);
                    Require(tiff.WriteEncodedStrip(strip++, bytes, bytes.Length) >= 0);
                }
            }

            Require(tiff.Flush());
        });
    }

    private static void Require(bool stored)
    {
        if (!stored)
        {
            throw new IOException("the TIFF library could not store it. Is the disk full?");
        }
    }

    private static byte[] FromTheNorth(float[] map, GeoGrid grid, Run rows)
    {
        byte[] bytes = new byte[rows.Count * grid.Columns * sizeof(float)];
        for (int row = 0; row < rows.Count; row++)
        {
            map.AsSpan((grid.Rows - 1 - rows.First - row) * grid.Columns, grid.Columns)
                .CopyTo(MemoryMarshal.Cast<byte, float>(bytes.AsSpan())[(row * grid.Columns)..]);
        }

        return bytes;
    }

    private static void Describe(Tiff tiff, GeoGrid grid, int bands, int stripRows)
    {
        foreach (
            (TiffTag tag, object value) in ((TiffTag, object)[])
                [
                    (TiffTag.IMAGEWIDTH, grid.Columns),
                    (TiffTag.IMAGELENGTH, grid.Rows),
                    (TiffTag.SAMPLESPERPIXEL, bands),
                    (TiffTag.BITSPERSAMPLE, 32),
                    (TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP),
                    (TiffTag.PHOTOMETRIC, Photometric.MINISBLACK),
                    (TiffTag.PLANARCONFIG, PlanarConfig.SEPARATE),
                    (TiffTag.ROWSPERSTRIP, stripRows),
                    (TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE),
                    (TiffTag.ZIPQUALITY, 1),
                ]
        )
        {
            tiff.SetField(tag, value);
        }

        if (bands > 1)
        {
            tiff.SetField(TiffTag.EXTRASAMPLES, bands - 1, new short[bands - 1]);
        }

        TiffFieldInfo Field(int tag, TiffType type) =>
            new(
                (TiffTag)tag,
                -1,
                -1,
                type,
                FieldBit.Custom,
                okToChange: true,
                passCount: type != TiffType.ASCII,
                $"Tag {tag}"
            );
        TiffFieldInfo[] added =
        [
            Field(GeoTags.PixelScale, TiffType.DOUBLE),
            Field(GeoTags.TiePoint, TiffType.DOUBLE),
            Field(GeoTags.KeyDirectory, TiffType.SHORT),
            Field(GeoTags.GdalMetadata, TiffType.ASCII),
            Field(GeoTags.GdalNoData, TiffType.ASCII),
        ];
        tiff.MergeFieldInfo(added, added.Length);
    }

    private static void Place(Tiff tiff, GeoGrid grid)
    {
        double west = grid.SouthWest.Lon - (grid.LonStep / 2),
            north = grid.SouthWest.Lat + ((grid.Rows - 0.5) * grid.LatStep);
        ushort[] keys =
        [
            1,
            1,
            0,
            3,
            GeoTags.ModelType,
            0,
            1,
            GeoTags.Geographic,
            GeoTags.RasterType,
            0,
            1,
            GeoTags.PixelIsArea,
            GeoTags.GeographicType,
            0,
            1,
            GeoTags.Wgs84,
        ];
        tiff.SetField((TiffTag)GeoTags.PixelScale, 3, (double[])[grid.LonStep, grid.LatStep, 0]);
        tiff.SetField((TiffTag)GeoTags.TiePoint, 6, (double[])[0, 0, 0, west, north, 0]);
        tiff.SetField((TiffTag)GeoTags.KeyDirectory, keys.Length, Array.ConvertAll(keys, key => (short)key));
    }

    private static string Items(string title, IEnumerable<(string Description, string Units)> bands)
    {
        XElement Item(string name, int band, string text) =>
            new(
                "Item",
                new XAttribute("name", name),
                new XAttribute("sample", band),
                new XAttribute("role", name.ToLowerInvariant()),
                StandardErrorLogger.OneLine(text)
            );
        return new XElement(
            "GDALMetadata",
            new XElement("Item", new XAttribute("name", "title"), StandardErrorLogger.OneLine(title)),
            bands.SelectMany(
                (band, index) =>
                    (XElement[])[Item("DESCRIPTION", index, band.Description), Item("UNITTYPE", index, band.Units)]
            )
        ).ToString();
    }
}
