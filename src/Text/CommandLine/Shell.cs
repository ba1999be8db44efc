using System.CommandLine;
using System.CommandLine.Parsing;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Text.CommandLine;

/// <summary>Runs a command line with the conventions that both programs keep: exit codes, and one line for each error.</summary>
internal static class Shell
{
    public const int Success = 0;
    public const int FailedJob = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(
        RootCommand root,
        string[] args,
        TextWriter output,
        TextWriter error,
        CancellationToken cancel = default
    )
    {
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null }
        );
        if ((Misplaced(parsed.CommandResult) ?? Mistake(parsed)) is { } mistake)
        {
            return Fail(BadInput, $"{mistake} See '{FullName(parsed.CommandResult)} --help'.");
        }

        // A subcommand's help would otherwise ask for its parent's arguments too.
        (parsed.CommandResult.Parent as CommandResult)
            ?.Command.Arguments.ToList()
            .ForEach(argument => argument.Hidden = true);
        try
        {
            return await parsed.InvokeAsync(
                new()
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
                },
                cancel
            );
        }
        catch (Exception thrown)
        {
            Exception cause = thrown is AggregateException many ? many.Flatten().InnerExceptions[0] : thrown;
            return cause switch
            {
                InputException => Fail(BadInput, cause.Message),
                JobException or IOException or UnauthorizedAccessException => Fail(FailedJob, cause.Message),
                OperationCanceledException => Fail(FailedJob, "stopped before the end."),
                OutOfMemoryException => Fail(FailedJob, "out of memory. Try a smaller box or fewer files."),
                _ when Environment.GetEnvironmentVariable("CHLEDGE_TRACE") is not null => Trace(cause),
                _ => Fail(
                    FailedJob,
                    $"a fault in ChlEdge: {cause.Message} Set CHLEDGE_TRACE=1 for the details to report."
                ),
            };
        }

        int Fail(int code, string message)
        {
            StandardErrorLogger.For(error).Error(message);
            return code;
        }

        int Trace(Exception fault)
        {
            error.WriteLine($"error: {fault}");
            return FailedJob;
        }
    }

    /// <summary>Progress and warnings go to standard error.</summary>
    public static ILogger Log(this ParseResult parsed) => StandardErrorLogger.For(parsed.InvocationConfiguration.Error);

    /// <summary>Results go to standard output.</summary>
    public static void Print(this ParseResult parsed, string text) =>
        parsed.InvocationConfiguration.Output.WriteLine(text);

    /// <summary>The parser takes a misspelt command for a missing one.</summary>
    private static string? Mistake(ParseResult parsed) =>
        parsed switch
        {
            { Errors: [] } => null,
            { CommandResult.Command.Subcommands.Count: > 0, UnmatchedTokens: [[not '-', ..] word, ..] } =>
                $"'{word}' is not a command.",
            _ => parsed.Errors[0].Message,
        };

    /// <summary>The parser gives what comes before a subcommand to its parent, which never runs.</summary>
    private static string? Misplaced(CommandResult result) =>
        (result.Parent as CommandResult)
            ?.Children.Select(child =>
                child switch
                {
                    OptionResult { Implicit: false, Option: var option } => option.Name,
                    ArgumentResult { Tokens: [var first, ..] } => first.Value,
                    _ => null,
                }
            )
            .FirstOrDefault(word => word is not null)
            is { } early
            ? $"'{early}' must come after '{result.Command.Name}'."
            : null;

    private static string FullName(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{FullName(parent)} {result.Command.Name}" : result.Command.Name;
}
