using Microsoft.Extensions.Logging;

namespace ChlEdge.Text.Logging;

/// <summary>
/// Logs a finished sentence at each level. It is never read as a template, so braces in a user's file name stay text.
/// </summary>
internal static class LogLines
{
    /// <summary>Marks information that the user should check, which syslog calls a notice.</summary>
    public static readonly EventId Notice = new(1, nameof(Notice));

    /// <summary>What a job is doing now. It matters only to someone who is waiting.</summary>
    public static void Step(this ILogger log, string line) => Write(log, LogLevel.Debug, default, line);

    /// <summary>Something happened as it should.</summary>
    public static void Inform(this ILogger log, string line) => Write(log, LogLevel.Information, default, line);

    /// <summary>A choice or conversion that was made on the user's behalf.</summary>
    public static void Note(this ILogger log, string line) => Write(log, LogLevel.Information, Notice, line);

    /// <summary>Each choice and conversion that the reader of a file made.</summary>
    public static void Notes(this ILogger log, string path, IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            log.Note($"{path}: {note}");
        }
    }

    /// <summary>Something is wrong, and the work goes on.</summary>
    public static void Warn(this ILogger log, string line) => Write(log, LogLevel.Warning, default, line);

    /// <inheritdoc cref="Warn(ILogger, string)"/>
    public static void Warn(this ILogger log, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            log.Warn(line);
        }
    }

    /// <summary>Something is wrong, and the work cannot be done.</summary>
    public static void Error(this ILogger log, string line) => Write(log, LogLevel.Error, default, line);

    /// <summary>A device has raised an alarm, and a person should look.</summary>
    public static void Alert(this ILogger log, string line) => Write(log, LogLevel.Critical, default, line);

    /// <summary>A problem has begun or changed, or has ended if it is null.</summary>
    public static void ProblemChanged(this ILogger log, string? problem, string recovery)
    {
        if (problem is null)
        {
            log.Inform(recovery);
        }
        else
        {
            log.Warn(problem);
        }
    }

    private static void Write(ILogger log, LogLevel level, EventId kind, string line) =>
        log.Log(level, kind, line, exception: null, static (text, _) => text);
}
