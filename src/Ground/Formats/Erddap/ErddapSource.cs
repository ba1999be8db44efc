using ChlEdge.Link.Delivery;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Erddap;

/// <summary>A gridded data set on an ERDDAP server.</summary>
/// <param name="Server">The address that ends in /erddap/.</param>
/// <param name="Dataset">The data set's id.</param>
/// <param name="Variable">The variable, or else chlorophyll is looked for.</param>
internal sealed record ErddapSource(Uri Server, string Dataset, string? Variable = null)
{
    private static readonly Uri CoastWatch = new("https://coastwatch.noaa.gov/erddap/"),
        WestCoast = new("https://coastwatch.pfeg.noaa.gov/erddap/");

    /// <summary>Servers move and rename their sets, so every part of a preset can be overridden.</summary>
    public static IReadOnlyList<(string Name, string Description, ErddapSource Source)> Presets { get; } =
    [
        ("modis-8day", "MODIS Aqua, 4 km, 8-day, from 2003", new(WestCoast, "erdMH1chla8day", "chlorophyll")),
        ("modis-monthly", "MODIS Aqua, 4 km, monthly, from 2003", new(WestCoast, "erdMH1chlamday", "chlorophyll")),
        (
            "viirs-daily",
            "VIIRS on Suomi NPP, 4 km, daily, from 2012, weeks behind",
            new(CoastWatch, "noaacwNPPVIIRSSQchlaDaily", "chlor_a")
        ),
        (
            "olci-daily",
            "OLCI on Sentinel-3A, 4 km, daily, days behind",
            new(CoastWatch, "noaacwS3AOLCIchlaDaily", "chlor_a")
        ),
        (
            "gapfilled-daily",
            "VIIRS and OLCI merged and gap-filled, 2 km, daily, two weeks behind",
            new(CoastWatch, "noaacwNPPN20S3ASCIDINEOF2kmDaily", "chlor_a")
        ),
    ];

    public static ErddapSource Preset(string name) =>
        Presets.FirstOrDefault(preset => preset.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Source
        ?? throw new InputException(
            $"there is no preset '{name}'. There are {string.Join(", ", Presets.Select(preset => preset.Name))}."
        );

    /// <summary>Takes a host, its /erddap, or any page below that.</summary>
    public static Uri ParseServer(string text)
    {
        if (Url.ParseWeb(text) is not { } address)
        {
            throw new InputException($"'{text}' is not a server's address, such as https://example.org/erddap.");
        }

        string path = address.AbsolutePath.TrimEnd('/') + "/";
        int root = path.IndexOf("/erddap/", StringComparison.Ordinal);
        string folder = path switch
        {
            _ when root >= 0 => path[..root] + "/erddap/",
            "/" => "/erddap/",
            _ => path,
        };
        return new(address.GetLeftPart(UriPartial.Authority) + folder);
    }

    /// <summary>Ids and variables go into addresses and file names, and ERDDAP itself allows no other letters.</summary>
    public static string CheckName(string name) =>
        name.Length is > 0 and <= 120
        && char.IsAsciiLetter(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-' or '.')
            ? name
            : throw new InputException(
                $"'{ChlEdge.Text.Tables.CellText.Shortened(name)}' is not an ERDDAP name, which has only letters, digits and underscores."
            );
}
