using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// Tells one device what its peers have read and where they mean to go. It moves on only when the device names the last
/// batch. It is not stored: after a restart it sends some readings again, and the device skips them.
/// </summary>
internal sealed class PeerRelay
{
    private const int SpacingSeconds = 30 * 60;
    private const int SlowPatience = 3;
    private const int MostPerPeer = 64;

    // The ocean has forgotten older readings, and a device ignores older routes.
    private static readonly TimeSpan OldestReading = TimeSpan.FromDays(14);
    private static readonly TimeSpan OldestRoute = TimeSpan.FromDays(4);

    private Relayed[] _confirmed = new Relayed[PeerReadings.Slots];
    private (int Mark, Relayed[] Told)? _sent;
    private int _waited;

    /// <summary>A slot has a new occupant.</summary>
    public void Forget()
    {
        _confirmed = new Relayed[PeerReadings.Slots];
        _sent = null;
    }

    /// <param name="answer">Where the batch goes.</param>
    /// <param name="peers">The device in each slot, if there is one.</param>
    /// <param name="heard">The mark of the latest batch that the device has had.</param>
    /// <param name="now">The time.</param>
    public void Offer(DownlinkComposer answer, IReadOnlyList<DeviceState?> peers, int heard, DateTimeOffset now)
    {
        if (_sent is { } sent && sent.Mark == heard)
        {
            _confirmed = sent.Told;
            _sent = null;
        }

        if (_sent is not null && !answer.IsPrompt && ++_waited < SlowPatience)
        {
            return;
        }

        int mark = ((_sent?.Mark ?? heard) % 255) + 1;
        List<MessagePart> parts = [new RelayMark(mark == heard ? (mark % 255) + 1 : mark)];
        Relayed[] told = [.. _confirmed];
        for (int turn = 0; turn < told.Length; turn++)
        {
            // Each batch starts with a different peer, so that a thin budget starves none.
            int slot = (turn + mark) % told.Length;
            told[slot] = peers[slot] is { } peer ? Tell(answer, parts, slot + 1, peer, told[slot], now) : default;
        }

        if (parts.Count > 1 && answer.TryAdd(parts, isBulk: true))
        {
            _sent = (((RelayMark)parts[0]).Number, told);
            _waited = 0;
        }
    }

    private static Relayed Tell(
        DownlinkComposer answer,
        List<MessagePart> parts,
        int slot,
        DeviceState peer,
        Relayed told,
        DateTimeOffset now
    )
    {
        if (
            peer.Decisions.Latest(now) is { Reason: not null } decision
            && !ReferenceEquals(decision, told.Route)
            && now - decision.Time < OldestRoute
        )
        {
            var route = new PeerRoute(slot, decision.Time, [decision.Position, .. decision.Waypoints]);
            if (route.Bits() <= Room())
            {
                parts.Add(route);
                told = told with { Route = decision };
            }
            else
            {
                answer.HasMore = true;
            }
        }

        // A peer judges each reading for itself, and knows a repeat by its time, so flags and serial numbers stay
        // behind.
        List<LoggedReading> readings =
        [
            .. peer
                .Readings.SpacedAfter(
                    Math.Max(told.Seconds, (now - OldestReading).UtcTicks / TimeSpan.TicksPerSecond),
                    SpacingSeconds
                )
                .TakeWhile(reading => reading.Time <= now.AddHours(1))
                .Take(MostPerPeer + 1)
                .Select((reading, index) => reading with { Serial = index, Quality = 0 }),
        ];
        int count = MessagePart.MostThatFit(Math.Min(readings.Count, MostPerPeer), Room(), count => new PeerReadings(
            slot,
            readings[..count]
        ));
        answer.HasMore |= count < readings.Count;
        parts.AddRange(count > 0 ? [new PeerReadings(slot, readings[..count])] : []);
        return count > 0 ? told with { Seconds = readings[count - 1].Seconds } : told;

        int Room() => answer.BulkRoom - parts.Sum(part => part.Bits());
    }

    /// <summary>The time of the latest reading, and the route, that a device has had from one peer.</summary>
    private readonly record struct Relayed(long Seconds, DecisionReport? Route);
}
