namespace ChlEdge.Text.Logging;

/// <summary>How much a logged line matters. The numbers are syslog's (RFC 5424, table 2), which the journal uses.</summary>
internal enum LogSeverity
{
    Alert = 1,
    Error = 3,
    Warning = 4,
    Note = 5,
    Information = 6,
    Step = 7,
}
