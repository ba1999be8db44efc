using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Cli;

/// <summary>How a command runs its job and prints what came of it.</summary>
internal static class CommandResults
{
    /// <summary>"1 image", or "2 images".</summary>
    public static string Counted(int count, string one, string? several = null) =>
        $"{count} {(count == 1 ? one : several ?? one + "s")}";

    /// <summary>Gives a command a job that Ctrl-C cancels, and a --json option that chooses between the job's two reports.</summary>
    public static Command Runs(
        this Command command,
        Func<ParseResult, CancellationToken, (object Data, string Text)> job
    ) => command.RunsAsync((parsed, cancel) => Task.Run(() => job(parsed, cancel), cancel));

    /// <inheritdoc cref="Runs"/>
    public static Command RunsAsync(
        this Command command,
        Func<ParseResult, CancellationToken, Task<(object Data, string Text)>> job
    )
    {
        Option<bool> json = Options.Json();
        command.Add(json);
        command.SetAction(
            async (parsed, cancel) =>
            {
                (object data, string text) = await job(parsed, cancel);
                parsed.Print(parsed.GetValue(json) ? JsonSerializer.Serialize(data, ResultJson.Options) : text);
            }
        );
        return command;
    }
}
