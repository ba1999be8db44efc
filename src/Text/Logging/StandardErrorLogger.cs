using Microsoft.Extensions.Logging;

namespace ChlEdge.Text.Logging;

/// <summary>Who reads standard error.</summary>
internal enum LogReader
{
    /// <summary>A file, a pipe or a script.</summary>
    Script,

    /// <summary>A person who is waiting, and is shown each step too.</summary>
    Terminal,

    /// <summary>systemd's journal, which takes a line's priority from a number in front of it (sd-daemon(3)).</summary>
    Journal,
}

/// <summary>Writes each entry as one line that starts with the word for its severity.</summary>
internal sealed class StandardErrorLogger(TextWriter error, LogReader reader) : LineLogger
{
    private static readonly Lazy<LogReader> ConsoleReader = new(FindConsoleReader);

    public static StandardErrorLogger For(TextWriter error) =>
        new(error, error == Console.Error ? ConsoleReader.Value : LogReader.Script);

    /// <summary>Text from a file must not move the cursor or forge a line.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public override bool IsEnabled(LogLevel logLevel) =>
        base.IsEnabled(logLevel) && (logLevel > LogLevel.Debug || reader == LogReader.Terminal);

    protected override void Write(LogSeverity severity, string line)
    {
        string priority = reader == LogReader.Journal ? $"<{(int)severity}>" : "";
        string worded = severity switch
        {
            LogSeverity.Alert => $"alert: {line}",
            LogSeverity.Error => $"error: {line}",
            LogSeverity.Warning => $"warning: {line}",
            LogSeverity.Note => $"note: {line}",
            LogSeverity.Step => $"{line}...",
            _ => line,
        };
        error.WriteLine(priority + OneLine(worded));
    }

    private static LogReader FindConsoleReader()
    {
        if (!Console.IsErrorRedirected)
        {
            return LogReader.Terminal;
        }

        return IsJournal() ? LogReader.Journal : LogReader.Script;
    }

    /// <summary>
    /// systemd gives the journal's socket as "device:inode" (systemd.exec(5)). Children inherit that even when their
    /// standard error goes elsewhere, so the inode is compared.
    /// </summary>
    private static bool IsJournal() =>
        Environment.GetEnvironmentVariable("JOURNAL_STREAM")?.Split(':') is [_, string inode]
        && new FileInfo("/proc/self/fd/2").LinkTarget == $"socket:[{inode}]";
}
