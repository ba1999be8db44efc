using System.Text.RegularExpressions;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Operations;

/// <summary>The commented examples of hardware/examples, filled in for a device that is being enrolled.</summary>
internal static partial class DeviceTemplate
{
    public static IReadOnlyList<string> Kinds { get; } = ["glider", "boat", "mooring"];

    public static string CheckKind(string kind) =>
        Kinds.Contains(kind) ? kind : throw new InputException($"'{kind}' is not one of {string.Join(", ", Kinds)}.");

    /// <summary>
    /// A device.toml that expects device.key beside it, and ca.pem if the broker has one. With no broker it keeps the
    /// example's link.
    /// </summary>
    public static string Text(string kind, string name, BrokerAddress? broker)
    {
        using var example = new StreamReader(
            typeof(DeviceTemplate).Assembly.GetManifestResourceStream($"{kind}.toml")
                ?? throw new ArgumentOutOfRangeException(nameof(kind))
        );
        string text = NameValue()
            .Replace(example.ReadToEnd(), $"name = \"{Topics.CheckName(name)}\"".PadRight(31) + " ", 1);
        string trust = broker?.CaFile is null ? "" : "ca_file = \"ca.pem\"\n";
        return broker is null
            ? text
            : LinkTable().Replace(text, _ => $"[link]\nkind = \"mqtt\"\nbroker = \"{broker}\"\n{trust}");
    }

    [GeneratedRegex("^name = \"[^\"]*\" *", RegexOptions.Multiline)]
    private static partial Regex NameValue();

    [GeneratedRegex(@"^\[link\]\n(.+\n)+", RegexOptions.Multiline)]
    private static partial Regex LinkTable();
}
