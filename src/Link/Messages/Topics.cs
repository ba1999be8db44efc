using ChlEdge.Text.Files;

namespace ChlEdge.Link.Messages;

/// <summary>The MQTT topics, and the device names in them.</summary>
internal static class Topics
{
    public const int MaxUpBytes = 340;
    public const int MaxDownBytes = 270;
    public const int MaxNameLength = 32;

    public const string EveryUp = "chledge/+/up";
    public const string EveryDown = "chledge/+/down";

    public static string Up(string device) => $"chledge/{device}/up";

    public static string Down(string device) => $"chledge/{device}/down";

    public static string Json(string device, string subject) => $"chledge/{device}/json/{subject}";

    /// <summary>The device whose up or down topic this is, if it is one.</summary>
    public static string? DeviceOf(string topic, string direction) =>
        topic.Split('/', 4) is ["chledge", string name, string last] && last == direction && IsName(name) ? name : null;

    /// <summary>A name is safe in a topic, a path and a spreadsheet.</summary>
    public static bool IsName(string name) =>
        name.Length is > 0 and <= MaxNameLength
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    public static string CheckName(string name) =>
        IsName(name)
            ? name
            : throw new InputException(
                $"'{name}' cannot name a device. "
                    + $"Use up to {MaxNameLength} letters, digits, - and _, starting with a letter or digit."
            );
}
