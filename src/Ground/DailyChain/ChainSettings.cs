using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Toml;

namespace ChlEdge.Ground.DailyChain;

/// <summary>One site of the daily chain.</summary>
/// <param name="Name">Also the name of its folder.</param>
/// <param name="Images">Where new images arrive, and the part of them to keep.</param>
/// <param name="InSitu">Its in situ file, if it has one.</param>
/// <param name="Reading">How to read that.</param>
/// <param name="Rules">The exclusions. Their limit on cloud also screens whole images.</param>
/// <param name="Rating">Its position and reference.</param>
internal sealed record ChainSite(
    string Name,
    ArchiveSource Images,
    string? InSitu,
    InSituSettings Reading,
    MatchRules Rules,
    AssessSettings Rating
);

/// <summary>The TOML file of the daily chain.</summary>
/// <param name="Path">The file.</param>
/// <param name="Output">The folder that holds the archives, the results and the report.</param>
/// <param name="Sites">In the file's order.</param>
internal sealed partial record ChainSettings(string Path, string Output, IReadOnlyList<ChainSite> Sites)
{
    private const string Prefix = "site.";
    private const double UsualSizeKm = 60;

    public static ChainSettings Load(string path)
    {
        var file = new TomlFile(path);
        TomlSection top = file[""];
        top.Whole("version", 1, 1);
        string output = top.Path("output") ?? System.IO.Path.Combine(file.Folder, "calval");
        string[] images = top.Files("images", name => name),
            tables = [.. file.Tables.Where(table => table.StartsWith(Prefix, StringComparison.Ordinal))];
        if (tables.Length == 0)
        {
            throw new InputException(
                $"{path} names no site. Give each a table of its own, such as [site.venice], with a position = [45.31, 12.51]."
            );
        }

        ChainSite[] sites =
        [
            .. tables.Select(table => ReadSite(table[Prefix.Length..], file[table], images, file.Folder)),
        ];
        foreach (string twin in tables.GroupBy(table => table.ToLowerInvariant()).SelectMany(same => same.Skip(1)))
        {
            file[twin].Mistake("position", $"[{twin}] differs from another site only in its capitals. Rename it.");
        }

        if (file.Mistakes() is [string first, .. var more])
        {
            string others = more.Count switch
            {
                0 => "",
                1 => " There is 1 more mistake.",
                _ => $" There are {more.Count} more mistakes.",
            };
            throw new InputException(first + others);
        }

        return new(path, output, sites);
    }

    private static ChainSite ReadSite(string name, TomlSection site, string[] sharedImages, string folder)
    {
        GeoPoint position = site.Needs("position", "[45.31, 12.51]").Point("position") ?? default;
        if (!FolderName().IsMatch(name))
        {
            site.Mistake(
                "",
                "a site's name is also its folder's, so it may have only letters, digits, - and _, and at most 60 of them."
            );
        }

        TomlSection withImages = sharedImages.Length > 0 ? site : site.Needs("images", "\"incoming\"");
        string[] images = withImages.Files("images", path => path) is [_, ..] own ? own : sharedImages;
        double sizeKm = site.Number("size_km", 1, 2000) ?? UsualSizeKm;
        GeoPoint southWest = position.Moved(-sizeKm / 2, -sizeKm / 2),
            northEast = position.Moved(sizeKm / 2, sizeKm / 2);
        var box = new Box(southWest.Lon, Math.Max(-90, southWest.Lat), northEast.Lon, Math.Min(90, northEast.Lat));
        var usual = new MatchRules();
        var rules = new MatchRules
        {
            Hours = site.Number("hours", 0, 8784) ?? usual.Hours,
            MaxWindMps = site.Number("max_wind", 0, 200) ?? usual.MaxWindMps,
            MaxZenithDegrees = site.Number("max_zenith", 0, 180) ?? usual.MaxZenithDegrees,
            MaxCloudPercent = site.Number("max_cloud", 0, 100) ?? usual.MaxCloudPercent,
            MaxDepthM = site.Number("max_depth", 0, 11_000) ?? usual.MaxDepthM,
        };
        var rating = new AssessSettings(position)
        {
            WindowKm = site.Number("window_km", 0.01, 40_000) ?? AssessSettings.UsualWindowKm,
            Reference = site.Parsed("reference", text => ReferenceSiteReader.Parse(text, folder)) ?? ReferenceSite.Moby,
            SensorSd = site.Number("sensor_sd", 1e-9, 1e6),
        };
        return new(
            name,
            new(images, box, site.Text("variable")),
            site.Path("insitu"),
            new() { Column = site.Text("column"), Position = position },
            rules,
            rating
        );
    }

    [GeneratedRegex(@"\A[\p{L}0-9_-]{1,60}\z")]
    private static partial Regex FolderName();
}
