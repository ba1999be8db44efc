using System.Collections.Concurrent;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>A pack that the station has a copy of.</summary>
internal sealed record KnownPack(byte[] Bytes, Prior Prior)
{
    public uint Id => Pack.Id(Bytes);

    public static KnownPack Of(byte[] bytes) => new(bytes, Pack.Decode(bytes));
}

/// <summary>One of a device's packs.</summary>
/// <param name="PackId">Its checksum.</param>
/// <param name="Sent">When it was sent.</param>
/// <param name="Includes">The time up to which it already includes the fleet's readings.</param>
internal sealed record PackInForce(uint PackId, DateTimeOffset Sent, DateTimeOffset? Includes);

/// <summary>
/// The packs that the station has sent, and those in a folder, where one that was put aboard by hand can be left.
/// </summary>
internal sealed class PackLibrary(GroundStation station, string folder)
{
    private const int MostDecoded = 64;

    private readonly ConcurrentDictionary<uint, KnownPack> _decoded = [];
    private readonly Lock _lock = new();
    private (DateTime Changed, Dictionary<uint, byte[]> Packs) _loose = (default, []);

    public KnownPack? Find(uint id)
    {
        if (_decoded.TryGetValue(id, out KnownPack? known) || id == 0)
        {
            return known;
        }

        if (_decoded.Count >= MostDecoded)
        {
            _decoded.Clear();
        }

        return (station.PackBytes(id) ?? Loose().GetValueOrDefault(id)) is { } bytes
            ? _decoded[id] = KnownPack.Of(bytes)
            : null;
    }

    /// <summary>The pack that a device will have once whatever is on its way has arrived.</summary>
    public KnownPack? LastSent(DeviceView device) => Find(HistoryOf(device).LastOrDefault()?.PackId ?? 0);

    /// <summary>A device's packs, oldest first. The last may still be on its way.</summary>
    public List<PackInForce> HistoryOf(DeviceView device)
    {
        List<PackInForce> history =
        [
            .. station
                .Commands(device.Name)
                .Where(command => command.PackId != 0 && (command.IsPending || command.State == CommandState.Applied))
                .Select(command => new PackInForce(command.PackId, command.Issued, command.Command.Time)),
        ];
        if (
            device.Status?.PackId is { } aboard
            && !history.Exists(held => held.PackId == aboard)
            && Find(aboard) is { } byHand
        )
        {
            history.Add(new(aboard, byHand.Prior.ValidFrom, null));
        }

        return [.. history.OrderBy(held => held.Sent)];
    }

    private Dictionary<uint, byte[]> Loose()
    {
        lock (_lock)
        {
            if (
                Directory.Exists(folder)
                && Directory.GetLastWriteTimeUtc(folder) is var changed
                && changed != _loose.Changed
            )
            {
                _loose = (
                    changed,
                    Directory
                        .GetFiles(folder, "*.chlpack")
                        .Select(TryLoad)
                        .OfType<byte[]>()
                        .DistinctBy(pack => Pack.Id(pack))
                        .ToDictionary(pack => Pack.Id(pack))
                );
            }

            return _loose.Packs;
        }

        static byte[]? TryLoad(string path)
        {
            try
            {
                return Pack.Load(path).Bytes;
            }
            catch (InputException)
            {
                return null;
            }
        }
    }
}
