using Microsoft.Extensions.Logging;

namespace ChlEdge.Text.Logging;

/// <summary>A log that takes each entry as one line and its severity. Any thread may write to it.</summary>
internal abstract class LineLogger : ILogger
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public virtual bool IsEnabled(LogLevel logLevel) => logLevel is >= LogLevel.Debug and < LogLevel.None;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            Write(SeverityOf(logLevel, eventId), formatter(state, exception));
        }
    }

    protected abstract void Write(LogSeverity severity, string line);

    private static LogSeverity SeverityOf(LogLevel level, EventId kind) =>
        level switch
        {
            LogLevel.Critical => LogSeverity.Alert,
            LogLevel.Error => LogSeverity.Error,
            LogLevel.Warning => LogSeverity.Warning,
            LogLevel.Information when kind == LogLines.Notice => LogSeverity.Note,
            LogLevel.Information => LogSeverity.Information,
            _ => LogSeverity.Step,
        };
}
