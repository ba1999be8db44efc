using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Cli.Calibration;

/// <summary>The in situ file, and the rules that pair its values with pixels.</summary>
internal sealed class MatchOptions
{
    private readonly Option<string> _file = new("--insitu")
    {
        Description = "The in situ values.",
        HelpName = "file",
        Required = true,
    };
    private readonly Option<DateTimeOffset?> _date = Options.Time(
        "--date",
        "The image that values without a time belong to. By default, the newest."
    );
    private readonly Option<bool> _noLand = new("--no-land")
    {
        Description = "Take every gap for cloud, which one image alone cannot tell.",
    };
    private readonly Option<double> _hours,
        _depth,
        _cloudBox;
    private readonly Option<double?> _wind,
        _zenith,
        _cloud;
    private readonly InSituOptions _inSitu;
    private readonly MatchRules _usual;

    public MatchOptions(Command command, MatchRules usual)
    {
        _usual = usual;
        _hours = Options.Number(
            "--hours",
            "How long before or after an overpass a value may be. A composite takes its own period.",
            0,
            8784,
            usual.Hours
        );
        _wind = Options.Number(
            "--max-wind",
            $"Exclude values in this wind or more, in m/s. {Default(usual.MaxWindMps)}",
            0.0,
            200
        );
        _zenith = Options.Number(
            "--max-zenith",
            $"Exclude values at this sun zenith or more, in degrees. {Default(usual.MaxZenithDegrees)}",
            0.0,
            180
        );
        _cloud = Options.Number(
            "--max-cloud",
            $"Exclude values with this percentage of cloud nearby, or more. {Default(usual.MaxCloudPercent)}",
            0.0,
            100
        );
        _cloudBox = Options.Number(
            "--cloud-km",
            "The side of the square in which that cloud is counted.",
            0.01,
            2000,
            usual.CloudBoxKm
        );
        _depth = Options.Number(
            "--max-depth",
            "Exclude values from deeper than this, in m.",
            0,
            11_000,
            usual.MaxDepthM
        );
        Array.ForEach<Option>([_file, _date, _hours, _wind, _zenith, _cloud, _cloudBox, _noLand, _depth], command.Add);
        _inSitu = new(command);

        static string Default(double? limit) => limit is null ? "By default, none are." : $"[default: {limit}]";
    }

    /// <summary>Reads the in situ file and pairs it with the images.</summary>
    public Matchups Match(ParseResult parsed, Scenes scenes, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_file);
        parsed.Protect(path);
        InSituData data = InSituReader.Read(path, _inSitu.Settings(parsed).ToMatch(scenes.Archive.Quantity));
        data.Report(path, parsed.Log());
        var rules = new MatchRules
        {
            Hours = parsed.GetValue(_hours),
            MaxWindMps = parsed.GetValue(_wind) ?? _usual.MaxWindMps,
            MaxZenithDegrees = parsed.GetValue(_zenith) ?? _usual.MaxZenithDegrees,
            MaxCloudPercent = parsed.GetValue(_cloud) ?? _usual.MaxCloudPercent,
            CloudBoxKm = parsed.GetValue(_cloudBox),
            MaxDepthM = parsed.GetValue(_depth),
            HasNoLand = parsed.GetValue(_noLand),
            Date = parsed.GetValue(_date),
        };
        return Matcher.Match(scenes, data, rules, cancel);
    }
}
