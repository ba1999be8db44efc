using System.Text;
using System.Text.Unicode;

namespace ChlEdge.Text.Files;

/// <summary>Reads text in whichever encoding it was saved, with every line ended by LF.</summary>
internal static class TextFile
{
    public const int MostBytes = 512 << 20;

    private const int SampleLength = 4096;

    public static string Read(string path) => Decode(InputFile.ReadAll(path, MostBytes), path);

    public static string Decode(ReadOnlySpan<byte> bytes, string path, string format = "CSV")
    {
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Legacy(bytes),
        };

        // A logger that loses power pads its file with NULs, so those alone do not make it binary.
        int controls = text.Take(SampleLength).Count(letter => letter is > '\0' and < '\t' or > '\r' and < '\x1A');
        return
            controls * 50 > Math.Min(text.Length, SampleLength)
            || text.StartsWith("PK\x03\x04", StringComparison.Ordinal)
            ? throw new InputException($"{path} is not text. Save it as {format}.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n')
                .Replace("\0", "", StringComparison.Ordinal)
                .Replace("\uFEFF", "", StringComparison.Ordinal)
                .Replace("\x1A", "", StringComparison.Ordinal);
    }

    /// <summary>
    /// UTF-8 where it is valid, and Latin-1 elsewhere. No code page need be named: they all agree on digits and
    /// separators, and any other letter beside an angle or in a unit is read as a mark.
    /// </summary>
    private static string Legacy(ReadOnlySpan<byte> bytes)
    {
        char[] letters = new char[bytes.Length];
        int length = 0;
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, letters.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (read < bytes.Length)
            {
                letters[length++] = (char)bytes[read++];
            }

            bytes = bytes[read..];
        }

        return new(letters, 0, length);
    }
}
