using System.Collections;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Tests.Support;

/// <summary>The lines that a script would have read from standard error. A listener hears of every entry, steps too.</summary>
internal sealed class RecordedLog(Action<string>? heard = null) : ILogger, IEnumerable<string>
{
    private readonly List<string> _lines = [];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        heard?.Invoke(formatter(state, exception));
        using var text = new StringWriter();
        new StandardErrorLogger(text, LogReader.Script).Log(logLevel, eventId, state, exception, formatter);
        lock (_lines)
        {
            _lines.AddRange(text.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
        }
    }

    public IEnumerator<string> GetEnumerator()
    {
        lock (_lines)
        {
            return _lines.ToList().GetEnumerator();
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
