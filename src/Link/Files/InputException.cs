namespace ChlEdge.Link.Files;

/// <summary>Something that the user gave cannot be used. The message is one line: what was found, and what to do. Exit code 2.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The input was sound, but the job could not be done. The message is one line that says why. Exit code 1.</summary>
internal sealed class JobException(string message, Exception? cause = null) : Exception(message, cause);
