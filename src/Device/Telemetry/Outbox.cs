using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Quality;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Telemetry;

/// <summary>The queues of the outbox, most urgent first.</summary>
internal enum Priority
{
    Alerts,
    Decisions,
    Readings,
}

/// <summary>What the station is owed. Nothing leaves it uncounted, except by the station's receipt.</summary>
internal sealed class Outbox(RecordStore store)
{
    public const int Queues = 3;

    private const string DroppedKey = "dropped";

    // A held reading is settled by the next two that pass the first tests. This allows for many that do not.
    private const int SettlesWithin = 64;

    private readonly OutboxQueue[] _queues = [new(store, "alert"), new(store, "decision"), new(store, "reading")];

    public long Dropped { get; private set; } = store.Get(DroppedKey) is { } saved ? new BitReader(saved).Count() : 0;

    /// <summary>Whether something has been added since the last save.</summary>
    public bool HasNews { get; private set; }

    /// <summary>The time of the reading that was added last, if that is still kept.</summary>
    public DateTimeOffset? LatestReadingTime => Readings.Next > 0 ? Reading(Readings.Next - 1)?.Reading.Time : null;

    private OutboxQueue Readings => this[Priority.Readings];

    public OutboxQueue this[Priority priority] => _queues[(int)priority];

    public void Add(Priority priority, MessagePart part)
    {
        this[priority].Add(MessagePart.Encode(part));
        HasNews = true;
    }

    /// <summary>Keeps a reading exactly as it came, with its flags.</summary>
    public void Add(Outcome outcome)
    {
        Readings.Add(Encode(outcome));
        HasNews = true;
    }

    /// <summary>Gives a held reading its final verdict, which is owed anew, and returns its number.</summary>
    public long? Settle(Outcome outcome)
    {
        for (long number = Readings.Next - 1; number >= Math.Max(0, Readings.Next - SettlesWithin); number--)
        {
            if (Reading(number) is { Verdict: Verdict.Held } held && held.Reading == outcome.Reading)
            {
                Readings.Replace(number, Encode(outcome));
                Readings.Owed.Add(number);
                return number;
            }
        }

        return null;
    }

    public Outcome? Reading(long number)
    {
        if (Readings.Get(number) is not { } record)
        {
            return null;
        }

        var reader = new BitReader(record);
        return new(
            new(reader.ExactTime(), reader.ExactPlace(), reader.Exact()),
            (Verdict)reader.Bits(4),
            new(Grade(), Grade(), Grade(), Grade(), Grade()),
            0
        );

        Grade Grade() => (Grade)reader.Bits(3);
    }

    /// <summary>Owes again the readings that are still kept from a time on.</summary>
    public void Resend(DateTimeOffset since)
    {
        foreach (long number in Readings.Kept.Numbers().Where(number => Reading(number)?.Reading.Time >= since))
        {
            Readings.Owed.Add(number);
        }
    }

    /// <summary>
    /// The oldest of some records that fit some bits, with their numbers. One that has been damaged is dropped.
    /// </summary>
    public List<(MessagePart Part, long[] Numbers)> Take(Priority priority, RangeSet due, int bits)
    {
        if (priority == Priority.Readings)
        {
            return TakeReadings(due, bits);
        }

        List<(MessagePart, long[])> taken = [];
        foreach (long number in due.Numbers())
        {
            if (Report(priority, number) is not { } part)
            {
                Drop(priority, number);
            }
            else if ((bits -= part.Bits()) >= 0)
            {
                taken.Add((part, [number]));
            }
            else
            {
                break;
            }
        }

        return taken;
    }

    /// <summary>
    /// Removes up to a count of the oldest records that the station has, and returns whether there were any.
    /// </summary>
    public bool RemoveDelivered(int count)
    {
        bool any = false;
        foreach (OutboxQueue queue in _queues)
        {
            RangeSet delivered = queue.Kept.Copy();
            delivered.Remove(queue.Owed);
            delivered.Numbers().Take(count).ToList().ForEach(queue.Remove);
            any |= !delivered.IsEmpty;
        }

        return any;
    }

    /// <summary>Gives up the oldest undelivered records: old decisions, then readings, and alerts last.</summary>
    public bool DropOldest(int count)
    {
        foreach (Priority priority in (Priority[])[Priority.Decisions, Priority.Readings, Priority.Alerts])
        {
            if (!this[priority].Owed.IsEmpty)
            {
                this[priority].Owed.Numbers().Take(count).ToList().ForEach(number => Drop(priority, number));
                return true;
            }
        }

        return false;
    }

    public void Save()
    {
        Array.ForEach(_queues, queue => queue.Save());
        store.Put(DroppedKey, new BitWriter().Count(Dropped).ToArray());
        HasNews = false;
    }

    private static byte[] Encode(Outcome outcome)
    {
        (Reading reading, Verdict verdict, QualityFlags flags, _) = outcome;
        return new BitWriter()
            .ExactTime(reading.Time)
            .ExactPlace(reading.Position)
            .Exact(reading.Chl)
            .Bits((int)verdict, 4)
            .Bits((int)flags.GrossRange, 3)
            .Bits((int)flags.Spike, 3)
            .Bits((int)flags.RateOfChange, 3)
            .Bits((int)flags.FlatLine, 3)
            .Bits((int)flags.Gate, 3)
            .ToArray();
    }

    private List<(MessagePart, long[])> TakeReadings(RangeSet due, int bits)
    {
        // Reading the store is the slow part, so no more are fetched than could plausibly fit.
        const int FewestBitsEach = 24;
        List<LoggedReading> readings = [];
        foreach (long number in due.Numbers())
        {
            if (readings.Count >= Math.Min(ReadingBatch.MaxReadings, bits / FewestBitsEach))
            {
                break;
            }

            if (Reading(number) is { } outcome)
            {
                readings.Add(LoggedReading.Of(number, outcome.Reading, outcome.Verdict, outcome.Flags));
            }
            else
            {
                Drop(Priority.Readings, number);
            }
        }

        int fit = MessagePart.MostThatFit(readings.Count, bits, count => new ReadingBatch(readings[..count]));
        return fit == 0
            ? []
            : [(new ReadingBatch(readings[..fit]), [.. readings.Take(fit).Select(reading => reading.Serial)])];
    }

    /// <summary>What the station could not read would never be confirmed, and would block its queue for good.</summary>
    private MessagePart? Report(Priority priority, long number)
    {
        try
        {
            return MessagePart.Decode(this[priority].Get(number) ?? []) is [var part] ? part : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private void Drop(Priority priority, long number)
    {
        this[priority].Remove(number);
        Dropped++;
    }
}
