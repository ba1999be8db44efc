namespace ChlEdge.Text.Files;

/// <summary>The input was sound, but the job could not be done. The message is one line that says why. Exit code 1.</summary>
internal sealed class JobException(string message, Exception? cause = null) : Exception(message, cause);
