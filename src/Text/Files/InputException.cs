namespace ChlEdge.Text.Files;

/// <summary>Something that the user gave cannot be used. The message is one line: what was found, and what to do. Exit code 2.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
