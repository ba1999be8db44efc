using System.CommandLine;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Cli;

/// <summary>Keeps a command's result from replacing what it was made from.</summary>
internal static class InputGuard
{
    /// <summary>Refuses an --out that is one of these files, or is among those of these folders and globs.</summary>
    public static void Protect(this ParseResult parsed, params IEnumerable<string> inputs)
    {
        if (
            parsed
                .CommandResult.Command.Options.OfType<Option<string>>()
                .FirstOrDefault(option => option.Name == "--out")
                is { } option
            && parsed.GetValue(option) is { } output
            && File.Exists(output)
            && FileNames
                .Expand(inputs, NullLogger.Instance)
                .Any(input => Path.GetFullPath(input) == Path.GetFullPath(output))
        )
        {
            throw new InputException(
                $"--out would overwrite {output}, which is also read. Give another name or folder."
            );
        }
    }
}
