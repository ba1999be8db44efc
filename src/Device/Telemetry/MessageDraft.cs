using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;

namespace ChlEdge.Device.Telemetry;

/// <summary>The parts of one message, as it is filled within its own size and the day's budget.</summary>
internal sealed class MessageDraft(Outbox outbox, UnacknowledgedMessages unacknowledged, ByteBudget budget)
{
    public List<MessagePart> Parts { get; } = [];

    /// <summary>The numbers of the records that it carries, for each of the outbox's queues.</summary>
    public RangeSet[] Carried { get; } = [.. Enumerable.Range(0, Outbox.Queues).Select(_ => new RangeSet())];

    /// <summary>What would be left of the backlog's share of the budget, once this is sent.</summary>
    public int BacklogBytesLeft => budget.Left(ByteBudget.ForBacklog) - UpMessage.Overhead - ((Bits + 7) / 8);

    private int Bits => Parts.Sum(part => part.Bits());

    /// <summary>
    /// The bits that are still free within a share of the budget. Negative if it is already too long.
    /// </summary>
    public int RoomBits(double share) =>
        (8 * (Math.Min(Topics.MaxUpBytes, budget.Left(share)) - UpMessage.Overhead)) - Bits;

    /// <summary>Returns whether there was room.</summary>
    public bool TryAdd(MessagePart part, double share)
    {
        bool fits = part.Bits() <= RoomBits(share);
        if (fits)
        {
            Parts.Add(part);
        }

        return fits;
    }

    /// <summary>Adds the oldest records of a queue that are due, for as long as they fit.</summary>
    public void Fill(Priority priority, double share)
    {
        foreach (
            (MessagePart part, long[] numbers) in outbox.Take(priority, unacknowledged.Due(priority), RoomBits(share))
        )
        {
            Parts.Add(part);
            Array.ForEach(numbers, Carried[(int)priority].Add);
        }
    }
}
