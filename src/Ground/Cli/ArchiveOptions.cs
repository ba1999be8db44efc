using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Cli;

/// <summary>FILES, --box and --var, which every command that reads images takes.</summary>
internal sealed class ArchiveOptions
{
    private readonly Argument<string[]> _files = new("files") { Description = "Image files, folders or globs." };
    private readonly Option<Box?> _box = Options.Parsed<Box?>(
        "--box",
        "The area to read, in degrees.",
        "W,S,E,N",
        text => Box.Parse(text)
    );
    private readonly Option<string> _variable = new("--var")
    {
        Description = "The variable to read. By default, chlorophyll.",
        HelpName = "name",
    };
    private readonly Option<double?> _bin = Options.Number(
        "--bin",
        "Degrees to a bin, for Level-2 swaths. By default, 1/24.",
        0.001,
        10.0
    );
    private readonly Option<string> _flags = new("--flags")
    {
        Description = "The Level-2 flags that rule out a pixel, or none. By default, NASA's for Level 3.",
        HelpName = "A,B",
    };
    private readonly TableOptions _table;

    public ArchiveOptions(Command command, bool required = true)
    {
        _files.Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        _files.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } mistyped
            )
            {
                result.AddError($"There is no option {mistyped.Value}.");
            }
        });
        command.Add(_files);
        command.Add(_box);
        command.Add(_variable);
        command.Add(_bin);
        command.Add(_flags);
        _table = new(command, hidden: true);
    }

    /// <summary>--out for a grid. A name that cannot be written is refused before any work is done.</summary>
    public static Option<string> Output(string description) =>
        Options.Parsed("--out", $"{description} Its extension is .nc, .tif, .csv or .png.", "file", GridWriter.Check);

    /// <summary>--depth, for a command that makes a pack.</summary>
    public static Option<string> Depth() =>
        new("--depth")
        {
            Description = "A chart such as GEBCO or ETOPO, in NetCDF or GeoTIFF, for a minimum depth to go by.",
            HelpName = "file",
        };

    public ArchiveSource Source(ParseResult parsed) =>
        new(parsed.GetValue(_files) ?? [], parsed.GetValue(_box), parsed.GetValue(_variable))
        {
            Style = _table.Read(parsed),
            BinDegrees = parsed.GetValue(_bin),
            Flags = parsed
                .GetValue(_flags)
                ?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Except(["none"], StringComparer.OrdinalIgnoreCase)
                .ToArray(),
        };

    public Archive Read(ParseResult parsed, CancellationToken cancel, bool mixesPeriods = false)
    {
        ArchiveSource source = Source(parsed) with { MixesPeriods = mixesPeriods };
        parsed.Protect(source.Files);
        return ArchiveReader.Read(source, parsed.Log(), cancel);
    }
}
