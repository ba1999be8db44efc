using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Device.Telemetry;

/// <summary>
/// The messages that have been sent and not yet confirmed. What they carry is not paid for twice until a receipt shows
/// that it was lost, or several contacts have passed without one.
/// </summary>
internal sealed class UnacknowledgedMessages(Outbox outbox)
{
    private const int LeastPatience = 3;
    private const int MostPatience = 48;

    private List<SentMessage> _sent = [];
    private long _contact;
    private int _patience = LeastPatience;

    public void BeginContact(bool isPrompt)
    {
        _contact++;

        // A ground station that is down for a week must not be sent the whole backlog every few hours.
        if (_sent.RemoveAll(sent => isPrompt || _contact - sent.Contact >= _patience) > 0 && !isPrompt)
        {
            _patience = Math.Min(MostPatience, 2 * _patience);
        }
    }

    /// <summary>What is owed in a queue and not on its way.</summary>
    public RangeSet Due(Priority priority)
    {
        RangeSet due = outbox[priority].Owed.Copy();
        _sent.ForEach(sent => due.Remove(sent.Carried[(int)priority]));
        return due;
    }

    public void Add(long session, int number, RangeSet[] carried)
    {
        if (carried.Any(queue => !queue.IsEmpty))
        {
            _sent.Add(new(session, number, _contact, carried));
        }
    }

    public void Cancel(long session, int number) =>
        _sent.RemoveAll(sent => sent.Session == session && sent.Number == number);

    /// <summary>A reading has changed since it was sent, so that message's receipt does not cover it.</summary>
    public void Recall(long reading) => _sent.ForEach(sent => sent.Carried[(int)Priority.Readings].Remove(reading));

    public void Confirm(long session, Receipt receipt)
    {
        foreach (SentMessage sent in _sent.Where(sent => sent.Session == session && receipt.Has(sent.Number)))
        {
            for (int queue = 0; queue < Outbox.Queues; queue++)
            {
                outbox[(Priority)queue].Owed.Remove(sent.Carried[queue]);
            }
        }

        _sent.RemoveAll(sent =>
            sent.Session == session
            && (receipt.Has(sent.Number) || (sent.Number < receipt.Latest && receipt.Lacks(sent.Number)))
        );
        _patience = LeastPatience;
    }

    public BitWriter Write(BitWriter writer) =>
        writer
            .Count(_contact)
            .Count(_patience)
            .List(_sent, sent =>
                writer
                    .Bits(sent.Session, 48)
                    .Count(sent.Number)
                    .Count(sent.Contact)
                    .List(sent.Carried, queue => queue.Write(writer))
            );

    public void Read(BitReader reader)
    {
        _contact = reader.Count();
        _patience = reader.CountUpTo(MostPatience);
        _sent = reader.List(() =>
            new SentMessage(
                reader.Bits(48),
                reader.CountUpTo(UpMessage.MaxNumber),
                reader.Count(),
                [.. reader.List(() => RangeSet.Read(reader))]
            )
        );
    }

    private sealed record SentMessage(long Session, int Number, long Contact, RangeSet[] Carried);
}
