using System.CommandLine;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Calibration;

/// <summary>The images, their scale and the figure, which every calibration command has.</summary>
internal sealed class CalibrationOptions
{
    private readonly Option<Scale?> _scale = Choice<Scale>(
        "--scale",
        "The scale on which errors add. By default log10, or linear for temperatures and for values that reach zero."
    );
    private readonly Option<string> _figure = Named(
        "--figure",
        "The figure to write. By default, beside --out.",
        ".png"
    );
    private readonly ArchiveOptions _archive;

    public CalibrationOptions(Command command)
    {
        _archive = new(command);
        command.Add(_scale);
        command.Add(_figure);
    }

    /// <summary>One of an enumeration's names, in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(choice => choice.ToLowerInvariant())];
        return Options.Parsed<T?>(name, description, string.Join('|', names), text =>
            names.Contains(text.ToLowerInvariant())
                ? Enum.Parse<T>(text, ignoreCase: true)
                : throw new InputException($"'{text}' is not one of {string.Join(", ", names)}.")
        );
    }

    /// <summary>A file to write, which must have one extension.</summary>
    public static Option<string> Named(string name, string description, string extension) =>
        Options.Parsed(name, description, $"file{extension}", path =>
            Path.GetExtension(path).Equals(extension, StringComparison.OrdinalIgnoreCase)
                ? path
                : throw new InputException($"'{path}' must end with {extension}.")
        );

    public static Option<double?> SensorSd(string fallback) =>
        Options.Number(
            "--sensor-sd",
            $"The error of an in situ value, in log10 or in the units of a linear scale. By default {fallback}.",
            1e-9,
            1e6
        );

    /// <summary>A second file's name: X.png and "impact" give X-impact.png.</summary>
    public static string Beside(string path, string suffix, string extension) =>
        $"{Path.ChangeExtension(path, null)}-{suffix}{extension}";

    public Scenes Read(ParseResult parsed, CancellationToken cancel) =>
        Scenes.Of(_archive.Read(parsed, cancel), parsed.GetValue(_scale));

    public string FigurePath(ParseResult parsed, string output) =>
        parsed.GetValue(_figure)
        ?? (
            output.EndsWith(".png", StringComparison.OrdinalIgnoreCase)
                ? Beside(output, "figure", ".png")
                : Path.ChangeExtension(output, ".png")
        );
}
