using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli;

/// <summary>The options of every command that reads an in situ file. The command names the file itself.</summary>
internal sealed class InSituOptions
{
    private readonly Option<double?> _lat = Options.Number(
        "--lat",
        "The latitude of a table that has no positions.",
        -90.0,
        90.0
    );
    private readonly Option<double?> _lon = Options.Number("--lon", "Its longitude.", -180.0, 360.0);
    private readonly Option<string> _column = new("--column")
    {
        Description = "The in situ column or variable. By default, chlorophyll.",
        HelpName = "name",
    };
    private readonly Option<string> _sheet = new("--sheet")
    {
        Description = "The sheet of a workbook.",
        HelpName = "name",
    };
    private readonly TableOptions _table;

    public InSituOptions(Command command)
    {
        command.Add(_lat);
        command.Add(_lon);
        command.Add(_column);
        command.Add(_sheet);
        _table = new(command);
    }

    public InSituSettings Settings(ParseResult parsed) =>
        new()
        {
            Column = parsed.GetValue(_column),
            Sheet = parsed.GetValue(_sheet),
            Style = _table.Read(parsed),
            Position = (parsed.GetValue(_lat), parsed.GetValue(_lon)) switch
            {
                (null, null) => null,
                (double lat, double lon) => new(lat, lon),
                _ => throw new InputException("--lat and --lon go together. Give both."),
            },
        };

    /// <summary>Reads a file, and says on standard error what was converted or left out.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="path">The file.</param>
    /// <param name="extras">See <see cref="InSituSettings.Extras"/>.</param>
    public InSituData Read(ParseResult parsed, string path, params IReadOnlyList<string> extras)
    {
        InSituData data = InSituReader.Read(path, Settings(parsed) with { Extras = extras });
        data.Report(path, parsed.Log());
        return data;
    }
}
