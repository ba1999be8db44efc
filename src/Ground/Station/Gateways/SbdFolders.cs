using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Gateways;

/// <summary>
/// The two folders of .sbd files, each named for a modem's IMEI. No file is ever deleted: one that has been dealt with
/// moves to a subfolder.
/// </summary>
internal sealed class SbdFolders
{
    // Iridium's own queue for a modem holds no more, and the station repeats whatever is not acknowledged.
    private const int MostWaiting = 50;

    // A file that changed more lately than this may still be being written.
    private static readonly TimeSpan Settled = TimeSpan.FromMilliseconds(300);
    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private readonly string _inbox;
    private readonly string _outbox;
    private readonly IReadOnlyDictionary<string, string> _devices;
    private readonly ILogger _log;
    private int _written;

    /// <param name="inbox">Where messages from the modems arrive.</param>
    /// <param name="outbox">Where messages for them are left.</param>
    /// <param name="devices">The device's name for each IMEI.</param>
    /// <param name="log">Is told of each message.</param>
    public SbdFolders(string inbox, string outbox, IReadOnlyDictionary<string, string> devices, ILogger log)
    {
        _inbox = Prepare(inbox);
        _outbox = Prepare(outbox);
        _devices = devices;
        _log = log;
        if (_inbox == _outbox)
        {
            throw new InputException(
                "--inbox and --outbox must be different folders, or each answer would be sent back up."
            );
        }
    }

    public IEnumerable<string> Devices => _devices.Values;

    /// <summary>The messages that have arrived, oldest first. What cannot be one is set aside.</summary>
    public IEnumerable<(FileInfo File, string Device, byte[] Message)> Arrivals()
    {
        foreach (
            FileInfo file in new DirectoryInfo(_inbox)
                .GetFiles("*.sbd", AnyCase)
                .OrderBy(file => file.LastWriteTimeUtc)
                .ThenBy(file => file.Name, StringComparer.Ordinal)
        )
        {
            if ((DateTime.UtcNow - file.LastWriteTimeUtc).Duration() < Settled)
            {
                continue;
            }

            string? device = _devices
                .FirstOrDefault(modem => file.Name.Contains(modem.Key, StringComparison.Ordinal))
                .Value;
            if (device is not null && Read(file) is { } message)
            {
                yield return (file, device, message);
            }
            else if (File.Exists(file.FullName))
            {
                string why = device is null
                    ? "its name has the IMEI of no --device"
                    : $"it is not a readable file of 1 to {Topics.MaxUpBytes} bytes";
                _log.Warn($"{file.Name} is moved to refused/: {why}.");
                Move(file, "refused");
            }
        }
    }

    public void Delivered(FileInfo file, string device)
    {
        _log.Inform($"{file.Name}: {file.Length} bytes up from {device}.");
        Move(file, "delivered");
    }

    /// <summary>Leaves a message for a device's modem. The names sort in the order of sending.</summary>
    public void Leave(string device, byte[] message)
    {
        string imei = _devices.First(modem => modem.Value == device).Key,
            name = $"{imei}_{DateTime.UtcNow:yyyyMMddHHmmssfff}{_written++ % 1000:000}.sbd";
        if (Directory.GetFiles(_outbox, $"{imei}_*.sbd").Length >= MostWaiting)
        {
            _log.Warn(
                $"{MostWaiting} messages for {device} are waiting in {_outbox}, so this one is left out. "
                    + "Is anything sending them?"
            );
            return;
        }

        OutputFile.WriteBytes(Path.Combine(_outbox, name), message);
        _log.Inform($"{name}: {message.Length} bytes down to {device}.");
    }

    private static string Prepare(string folder) =>
        folder.Length == 0 || File.Exists(folder)
            ? throw new InputException($"'{folder}' is not a folder.")
            : Path.TrimEndingDirectorySeparator(Directory.CreateDirectory(folder).FullName);

    private static byte[]? Read(FileInfo file)
    {
        try
        {
            return file is { Length: > 0 and <= Topics.MaxUpBytes, LinkTarget: null }
                ? InputFile.ReadAll(file.FullName, Topics.MaxUpBytes)
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A modem's sequence number wraps, so a name can come again.</summary>
    private void Move(FileInfo file, string subfolder)
    {
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(_inbox, subfolder)).FullName, file.Name);
        File.Move(file.FullName, File.Exists(path) ? $"{path}.{DateTime.UtcNow.Ticks}" : path);
    }
}
