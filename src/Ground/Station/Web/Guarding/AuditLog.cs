using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>Something that someone did.</summary>
/// <param name="Version">The version of this format.</param>
/// <param name="Time">When.</param>
/// <param name="User">Who.</param>
/// <param name="Address">From where. It is empty for a command that did not come by HTTP.</param>
/// <param name="Action">What, in words.</param>
/// <param name="Command">For a command, its device and number.</param>
internal sealed record AuditEntry(
    int Version,
    DateTimeOffset Time,
    string User,
    string Address,
    string Action,
    string? Command = null
);

/// <summary>Who did what: a line of JSON each, in a file that only grows.</summary>
internal sealed class AuditLog(string folder, GroundStation station, ILogger log)
{
    private const int Version = 1;
    private const int TailBytes = 1 << 19;

    private readonly string _path = Path.Combine(folder, "audit.jsonl");
    private readonly Lock _lock = new();

    public void Record(Caller caller, string action) =>
        Append(new(Version, station.Clock.GetUtcNow(), caller.Name, caller.Address, action));

    public void Record(Caller caller, IssuedCommand command) =>
        Append(EntryOf(command) with { Address = caller.Address });

    /// <summary>The latest first, with the commands that the command line and the station itself gave.</summary>
    public IEnumerable<AuditEntry> Latest(int most)
    {
        List<AuditEntry> written = Tail();
        HashSet<string?> known = [.. written.Select(entry => entry.Command)];
        IEnumerable<AuditEntry> others = station
            .Devices()
            .SelectMany(device => station.Commands(device.Name).TakeLast(most))
            .Select(EntryOf)
            .Where(entry => !known.Contains(entry.Command));
        return others.Concat(written).OrderBy(entry => entry.Time).TakeLast(most).Reverse();
    }

    private static AuditEntry EntryOf(IssuedCommand command) =>
        new(
            Version,
            command.Issued,
            command.By,
            "",
            $"{command.Device}: {command.Description}",
            $"{command.Device}/{command.Id}"
        );

    private static AuditEntry? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<AuditEntry>(line, ApiJson.Options);
        }
        catch (JsonException)
        {
            // The tail starts in the middle of a line, and a power cut can tear one.
            return null;
        }
    }

    /// <summary>A full disk must not make a command that was queued look as if it had failed.</summary>
    private void Append(AuditEntry entry)
    {
        log.Inform($"{entry.User} at {entry.Address}: {entry.Action}");
        try
        {
            lock (_lock)
            {
                using var file = new FileStream(_path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                file.Write([.. JsonSerializer.SerializeToUtf8Bytes(entry, ApiJson.Options), (byte)'\n']);
                file.Flush(flushToDisk: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log.Warn($"{_path} cannot be written: {error.Message}");
        }
    }

    private List<AuditEntry> Tail()
    {
        if (!File.Exists(_path))
        {
            return [];
        }

        using var text = new StreamReader(new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        text.BaseStream.Position = Math.Max(0, text.BaseStream.Length - TailBytes);
        return
        [
            .. text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Parse).OfType<AuditEntry>(),
        ];
    }
}
