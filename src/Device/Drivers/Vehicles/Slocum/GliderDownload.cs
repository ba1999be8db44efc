using System.Text;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>A text file that a glider sends in chunks of base64, each decoded by itself.</summary>
internal sealed class GliderDownload
{
    private const int LongestFile = 1 << 16;

    private readonly StringBuilder _text = new();

    public bool IsOver { get; private set; }

    /// <summary>The file, once it is over. Null if none came, or it broke off.</summary>
    public string? Text { get; private set; }

    /// <summary>Takes a chunk, or none for the end of the file, and returns whether to ask for the next.</summary>
    public bool Take(string? chunk)
    {
        if (IsOver)
        {
            return false;
        }

        if (string.IsNullOrEmpty(chunk))
        {
            Text = _text.Length > 0 ? _text.ToString() : null;
            IsOver = true;
            return false;
        }

        // A glider leaves the padding off.
        string padded = chunk.PadRight((chunk.Length + 3) / 4 * 4, '=');
        byte[] bytes = new byte[padded.Length];
        IsOver = !Convert.TryFromBase64String(padded, bytes, out int count) || _text.Length >= LongestFile;
        _text.Append(Encoding.Latin1.GetString(bytes, 0, count));
        return !IsOver;
    }
}
