using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.NetCdf;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Reads the images of a NetCDF or HDF5 file.</summary>
internal static class NetCdfGrid
{
    public static GridFile Read(Dataset file, GridRequest request)
    {
        (string? name, double? level) = GridRequest.Split(request.Source.Variable);
        Variable data = Choose(file, name)
            ?? throw request.Refusal($"has no chlorophyll. Name one of its variables with --var: {file.Names}.");
        GridLayout layout = GridLayout.Of(file, data)
            ?? throw request.Refusal(
                $"has {data}, but not on axes of latitude and longitude. Measurements in the water are no image; for a projected image, use gdalwarp -t_srs EPSG:4326."
            );
        layout = layout with { Slab = Cut(layout, level, request) };

        Quantity quantity = data switch
        {
            _ when Dataset.ChlorophyllRank(data) > 2 => new(data.Name, data.Units, IsChlorophyll: true),
            { Name: "l3m_data" } => NasaProducts.QuantityOf(file.Attributes, request),
            { Name: "Band1", Units: "" } when name is null => request.Unnamed(),
            _ => new(data.Name, data.Units, IsChlorophyll: false),
        };
        string[] others =
        [
            .. file
                .Variables.Where(other =>
                    other.IsNumeric
                    && other.Shape.SequenceEqual(data.Shape)
                    && other != layout.Lat
                    && other != layout.Lon
                )
                .Select(other => other.Name),
        ];
        if (layout.IsSwath)
        {
            return Swath.Read(layout, quantity, request) with { Variables = others };
        }

        (double[] lat, double[] lon) = layout.Axes();
        BlockReader read =
            data.Name == "l3m_data" ? NasaProducts.Unlogged(layout.Slab.Read, data.Attributes) : layout.Slab.Read;
        return new(file.Format, new Raster(quantity, lat, lon, layout.ReadPeriods(), read).Crop(request))
        {
            Variables = others,
        };
    }

    /// <summary>The variable that is named, or else chlorophyll, or else the file's only image.</summary>
    public static Variable? Choose(Dataset file, string? name)
    {
        if (name is not null)
        {
            return file.Named(name);
        }

        return file.Chlorophyll()
            ?? (
                file
                    .Variables.Where(variable =>
                        !variable.Heading.IsAboutAValue && GridLayout.Of(file, variable) is not null
                    )
                    .Take(2)
                    .ToArray()
                    is [Variable only]
                    ? only
                    : null
            );
    }

    /// <summary>Along depth the surface is meant. Along any other axis the user must choose.</summary>
    private static ImageDimensions Cut(GridLayout layout, double? level, GridRequest request)
    {
        ImageDimensions slab = layout.Slab;
        foreach (int axis in slab.FurtherAxes)
        {
            Variable? labels = layout.Labels(axis);
            string name = labels?.Name ?? slab.Data.Dimensions[axis];
            if (slab.Data.Shape[axis] == 0 || (level is null && !layout.IsVertical(axis)))
            {
                throw request.Refusal(
                    name.Contains("time", StringComparison.OrdinalIgnoreCase)
                        ? $"has an axis {name} without times in units such as 'days since 1970-01-01'."
                        : $"has {slab.Data} at {slab.Data.Shape[axis]} values of a further axis {name}. Choose one as in --var '{slab.Data}[{labels?.Read().FirstOrDefault() ?? 0}]'."
                );
            }

            (int index, double value) = labels
                ?.Read()
                .Index()
                .MinBy(label => double.IsNaN(label.Item) ? double.MaxValue : Math.Abs(label.Item - (level ?? 0)))
                ?? (
                    Math.Clamp(Math.Round(level ?? 0), 0, slab.Data.Shape[axis] - 1) is var place
                        ? ((int)place, place)
                        : default
                );
            request.Notes.Add($"{slab.Data} is read at {name} {value:0.###}.");
            slab = slab.At(axis, index);
        }

        return slab;
    }
}
