using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;

namespace ChlEdge.Device.Telemetry;

// Filling a message in order of priority, within the day's budget.
internal sealed partial class StationLink
{
    /// <summary>The next message, if there is anything to say or to ask that the budget allows.</summary>
    private UpMessage? Compose(bool mustAsk)
    {
        // The station needs these to know what to send, so they have their room first.
        List<MessagePart> parts = [.. _inbox.Progress, .. _relay == 0 ? [] : (MessagePart[])[new RelayMark(_relay)]];
        int standing = parts.Count;
        RangeSet[] carried = [.. Enumerable.Range(0, Outbox.Lanes).Select(_ => new RangeSet())];
        Fill(Priority.Alerts, ByteBudget.ForAlerts);
        Fill(Priority.Decisions, ByteBudget.ForAlerts);
        Status? status =
            _statusDue && _owner.Status() is var now && now.Bits() <= Room(ByteBudget.ForStatus) ? now : null;
        parts.AddRange(status is null ? [] : [status]);
        Fill(Priority.Readings, ByteBudget.ForBacklog);

        int bulk = Math.Clamp(
            (Budget.Left(ByteBudget.ForBacklog) - Bytes()) / Topics.MaxDownBytes,
            0,
            _transport.AnswersPromptly ? 1 : SlowBulk
        );
        if (parts.Count == standing && !((mustAsk || (_stationHasMore && bulk > 0)) && Room(ByteBudget.ForStatus) >= 0))
        {
            _stationHasMore = false;
            return null;
        }

        (long session, int number) = _sessions.Next();
        Flights.Add(session, number, carried);
        (_statusDue, _statusNumber) = status is null ? (_statusDue, _statusNumber) : (false, number);

        // Each answer by satellite is paid for, so only the last message of a contact asks for one.
        bool isLast =
            _messagesLeft == 1
            || Budget.Left(ByteBudget.ForBacklog) - Bytes() < Topics.MaxUpBytes
            || (!_statusDue && Enumerable.Range(0, Outbox.Lanes).All(lane => Flights.Due((Priority)lane).IsEmpty));
        return _transport.AnswersPromptly || isLast
            ? new(session, number, parts) { IsPrompt = _transport.AnswersPromptly, Bulk = bulk }
            : new(session, number, parts[standing..]);

        int Bytes() => UpMessage.Overhead + ((parts.Sum(part => part.Bits()) + 7) / 8);

        int Room(double share) =>
            (8 * (Math.Min(Topics.MaxUpBytes, Budget.Left(share)) - UpMessage.Overhead))
            - parts.Sum(part => part.Bits());

        void Fill(Priority priority, double share)
        {
            foreach ((MessagePart part, long[] numbers) in _outbox.Take(priority, Flights.Due(priority), Room(share)))
            {
                parts.Add(part);
                Array.ForEach(numbers, carried[(int)priority].Add);
            }
        }
    }
}
