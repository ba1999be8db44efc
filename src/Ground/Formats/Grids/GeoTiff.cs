using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Reads a GeoTIFF on latitude and longitude. Bands whose descriptions hold dates are a series.</summary>
internal static class GeoTiff
{
    /// <summary>What NASA Earth Observations, among others, store for no data without declaring it.</summary>
    private static readonly double[] UndeclaredGaps =
    [
        99999,
        -99999,
        -9999,
        -999,
        -32767,
        -32768,
        float.MinValue,
        float.MaxValue,
        9.96921e36f,
    ];

    public static GridFile Read(SourceFile file, GridRequest request)
    {
        using var image = new TiffImage(file.Stream);
        if (image.IsPicture)
        {
            throw request.Refusal(
                "is a picture: its values are colours or palette indexes, and not a concentration grid. "
                    + "Get the floating-point GeoTIFF (from NASA Earth Observations, the .FLOAT.TIFF) or the Level-3 mapped NetCDF file instead."
            );
        }

        return image.CanDecompress
            ? Read(image, request)
            : Gdal.Translate(
                file.Stream.Name,
                request,
                "uses a compression that is read through gdal_translate",
                plain => Read(plain, request)
            );
    }

    public static GridFile Read(TiffImage image, GridRequest request)
    {
        ILookup<int, (string Name, object Value)> items = image.Items();
        Metadata whole = Metadata.Of(items[-1]);
        Band[] all =
        [
            .. Enumerable
                .Range(0, image.Bands)
                .Select(index => new Band(index, Metadata.Of(items[index].Concat(items[-1])))),
        ];
        Band[] bands = Choose(all, request);
        Band first = bands[0];
        Quantity quantity = first.Name switch
        {
            _ when whole.Text("Parameter").Length > 0 => NasaProducts.QuantityOf(whole, request),
            "" => request.Unnamed(),
            _ => new(
                first.Name,
                first.Items.Text("UNITTYPE", "units"),
                new TableColumn(0, first.Name).ChlorophyllRank > 1
            ),
        };

        string declared = image.Text(GeoTags.GdalNoData);
        double[] usualGaps = quantity.IsChlorophyll || image.Type == ClassicType.Float ? UndeclaredGaps : [];
        double[] gaps = declared.Length > 0 ? [CellText.Number(declared)] : usualGaps;
        CfPacking PackingOf(int band)
        {
            Metadata own = all[band].Items;
            CfPacking packing = CfPacking.Of(image.Type, own);
            return packing with
            {
                Gaps = [.. packing.Gaps, .. gaps.Select(gap => image.Type == ClassicType.Float ? (float)gap : gap)],
                Scale = own.Number("SCALE") ?? packing.Scale,
                Offset = own.Number("OFFSET") ?? packing.Offset,
            };
        }

        if (
            image.Type == ClassicType.UByte
            && quantity.IsChlorophyll
            && PackingOf(first.Index) is { Scale: 1, Offset: 0 }
        )
        {
            throw request.Refusal(
                "holds 8-bit levels with no scale, and is not a concentration grid. Get the floating-point GeoTIFF or the NetCDF file instead."
            );
        }

        (double[] lat, double[] lon) = Axes(image, whole, request);
        Image[] periods =
        [
            .. bands.Select(band =>
                band.Time is { } time ? Periods.At(time) with { Stamp = time } : Periods.Of(whole, request.Path)
            ),
        ];
        BlockReader read = (images, rows, columns) =>
            image.Read([.. bands[images.First..images.End].Select(band => band.Index)], rows, columns, PackingOf);
        return new(
            "GeoTIFF",
            new Raster(quantity, lat, lon, periods, NasaProducts.Unlogged(read, first.Items)).Crop(request)
        )
        {
            Variables = [.. all.Select(band => band.Name).Where(name => name.Length > 0).Distinct()],
        };
    }

    /// <summary>The bands of one variable. Without dates there can be only one.</summary>
    private static Band[] Choose(Band[] all, GridRequest request)
    {
        string? wanted = request.Source.Variable;
        if (int.TryParse(wanted, out int number) && number >= 1 && number <= all.Length)
        {
            return [all[number - 1]];
        }

        Func<TableColumn, int> rank = MeasurementTable.Ranking(wanted);
        string name = all.Select(band => band.Name).Distinct().MaxBy(name => rank(new(0, name)))!;
        if (
            wanted is not null
            && name.Length > 0
            && rank(new(0, name)) == 0
            && Math.Min(new TableColumn(0, wanted).ChlorophyllRank, new TableColumn(0, name).ChlorophyllRank) < 2
        )
        {
            throw request.Refusal(
                $"has no band named {wanted}. It has {string.Join(", ", all.Select(band => band.Name).Distinct().Take(30))}."
            );
        }

        Band[] bands = [.. all.Where(band => band.Name == name)];
        if (bands.Length > 1 && bands.Any(band => band.Time is null))
        {
            request.Notes.Add(
                $"of {bands.Length} bands without dates, only the first is read. Choose another by its number, as in --var 2."
            );
            return bands[..1];
        }

        return bands;
    }

    private static (double[] Lat, double[] Lon) Axes(TiffImage image, Metadata whole, GridRequest request)
    {
        if (NasaProducts.Edges(whole) is { } edges && whole.Text("Parameter").Length > 0)
        {
            return NasaProducts.Axes(edges, image.Rows, image.Columns);
        }

        (double west, double north, double width, double height) = (
            image.Doubles(GeoTags.Transformation),
            image.Doubles(GeoTags.TiePoint),
            image.Doubles(GeoTags.PixelScale)
        ) switch
        {
            _ when image.Key(GeoTags.ModelType) == GeoTags.Projected => throw request.Refusal(
                "is projected. Put it on latitude and longitude with gdalwarp -t_srs EPSG:4326."
            ),
            ([double dx, 0, _, double x, 0, double dy, _, double y, ..], _, _) => (x, y, dx, dy),
            ([], [double column, double row, _, double x, double y, _], [double dx, double dy, ..]) => (
                x - (column * dx),
                y + (row * dy),
                dx,
                -dy
            ),
            ([], [], _) => throw request.Refusal(
                "is a TIFF with no position on the Earth. Get the GeoTIFF, or place it with gdal_translate -a_ullr."
            ),
            _ => throw request.Refusal(
                "is rotated or warped. Put it on latitude and longitude with gdalwarp -t_srs EPSG:4326."
            ),
        };
        double shift = image.Key(GeoTags.RasterType) == GeoTags.PixelIsPoint ? 0.5 : 0;
        return (
            Raster.Centres(north - (shift * height), height, image.Rows),
            Raster.Centres(west - (shift * width), width, image.Columns)
        );
    }

    /// <summary>A band, whose description is a name, a date, or a name and then a date.</summary>
    private sealed class Band
    {
        public Band(int index, Metadata items)
        {
            Index = index;
            Items = items;
            string[] words = items.Text("DESCRIPTION", "NETCDF_VARNAME").Split(' ');
            Time = Periods.Parse(words[^1])?.Time;
            Name = string.Join('_', Time is null ? words : words[..^1]);
        }

        public int Index { get; }

        public Metadata Items { get; }

        public string Name { get; }

        public DateTimeOffset? Time { get; }
    }
}
