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

    private List<Flight> _flights = [];
    private long _contact;
    private int _patience = LeastPatience;

    public void BeginContact(bool isPrompt)
    {
        _contact++;

        // A ground station that is down for a week must not be sent the whole backlog every few hours.
        if (_flights.RemoveAll(flight => isPrompt || _contact - flight.Contact >= _patience) > 0 && !isPrompt)
        {
            _patience = Math.Min(MostPatience, 2 * _patience);
        }
    }

    /// <summary>What is owed in a lane and not on its way.</summary>
    public RangeSet Due(Priority priority)
    {
        RangeSet due = outbox[priority].Owed.Copy();
        _flights.ForEach(flight => due.Remove(flight.Carried[(int)priority]));
        return due;
    }

    public void Add(long session, int number, RangeSet[] carried)
    {
        if (carried.Any(lane => !lane.IsEmpty))
        {
            _flights.Add(new(session, number, _contact, carried));
        }
    }

    public void Cancel(long session, int number) =>
        _flights.RemoveAll(flight => flight.Session == session && flight.Number == number);

    /// <summary>A reading has changed since it was sent, so that message's receipt does not cover it.</summary>
    public void Recall(long reading) =>
        _flights.ForEach(flight => flight.Carried[(int)Priority.Readings].Remove(reading));

    public void Confirm(long session, Receipt receipt)
    {
        foreach (Flight flight in _flights.Where(flight => flight.Session == session && receipt.Has(flight.Number)))
        {
            for (int lane = 0; lane < Outbox.Lanes; lane++)
            {
                outbox[(Priority)lane].Owed.Remove(flight.Carried[lane]);
            }
        }

        _flights.RemoveAll(flight =>
            flight.Session == session
            && (receipt.Has(flight.Number) || (flight.Number < receipt.Latest && receipt.Lacks(flight.Number)))
        );
        _patience = LeastPatience;
    }

    public BitWriter Write(BitWriter writer) =>
        writer
            .Count(_contact)
            .Count(_patience)
            .List(_flights, flight =>
                writer
                    .Bits(flight.Session, 48)
                    .Count(flight.Number)
                    .Count(flight.Contact)
                    .List(flight.Carried, lane => lane.Write(writer))
            );

    public void Read(BitReader reader)
    {
        _contact = reader.Count();
        _patience = reader.CountUpTo(MostPatience);
        _flights = reader.List(() =>
            new Flight(
                reader.Bits(48),
                reader.CountUpTo(UpMessage.MaxNumber),
                reader.Count(),
                [.. reader.List(() => RangeSet.Read(reader))]
            )
        );
    }

    private sealed record Flight(long Session, int Number, long Contact, RangeSet[] Carried);
}
