using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>All that the station holds for one device.</summary>
internal sealed class DeviceState
{
    // For this long, an older status from another session is taken for a late one, and not for a clock that was set
    // back.
    private static readonly TimeSpan Lateness = TimeSpan.FromHours(1);

    private static readonly TimeSpan SilenceGrace = TimeSpan.FromMinutes(10);

    private readonly RecordStore _store;
    private (long Session, int Number, DateTimeOffset Received) _statusFrom;

    public DeviceState(RecordStore store, string name, Enrolment enrolment, Action<object> changed)
    {
        _store = store;
        Name = name;
        Enrolment = enrolment;
        Readings = new(store, name);
        Decisions = new(store, name);
        Commands = new(store, name, changed);
        if (store.Get($"contact/{name}") is { } saved)
        {
            var reader = new BitReader(saved);
            LastContact = reader.Maybe(reader.Time);
            Session = reader.Maybe(() => reader.Bits(48));
            IsPrompt = reader.Flag();
            SilenceRaised = reader.Flag();
            UplinkBytes = reader.Count();
            DownlinkBytes = reader.Count();
            Refused = reader.Count();
            Status = MessagePart.Decode(reader.Bytes()).FirstOrDefault() as Status;
            _statusFrom = (reader.Bits(48), reader.Small(16), reader.Time());
        }
    }

    public string Name { get; }

    public Enrolment Enrolment { get; private set; }

    public ReadingLog Readings { get; }

    public DecisionLog Decisions { get; }

    public CommandQueue Commands { get; }

    public PeerRelay Relay { get; } = new();

    public Status? Status { get; private set; }

    public DateTimeOffset StatusReceived => _statusFrom.Received;

    public DateTimeOffset? LastContact { get; private set; }

    /// <summary>The session of its latest fresh message.</summary>
    public long? Session { get; private set; }

    public bool IsPrompt { get; private set; }

    public bool SilenceRaised { get; set; }

    public long UplinkBytes { get; private set; }

    public long DownlinkBytes { get; set; }

    public long Refused { get; set; }

    public void Enrol(Enrolment enrolment) => _store.Put(Enrolment.Prefix + Name, (Enrolment = enrolment).Encode());

    /// <summary>Every session is remembered for good, so no message can be replayed, however old.</summary>
    public Receipt ReceiptOf(long session) =>
        _store.Get(SessionKey(session)) is { } saved && new BitReader(saved) is var reader
            ? new(reader.Small(16), (uint)reader.Bits(32))
            : default;

    /// <summary>
    /// Notes a message, unless it has come before or is too late to tell, and returns its session's receipt.
    /// </summary>
    public Receipt? Admit(UpMessage message, int bytes, DateTimeOffset now)
    {
        Receipt receipt = ReceiptOf(message.Session);
        if (!receipt.Lacks(message.Number))
        {
            return null;
        }

        receipt = receipt.With(message.Number);
        _store.Put(
            SessionKey(message.Session),
            new BitWriter().Bits(receipt.Latest, 16).Bits(receipt.Earlier, 32).ToArray()
        );
        LastContact = now;
        Session = message.Session;
        IsPrompt = message.IsPrompt;
        SilenceRaised = false;
        UplinkBytes += bytes;
        return receipt;
    }

    /// <summary>Returns whether it is the latest.</summary>
    public bool TakeStatus(Status status, UpMessage message, DateTimeOffset now)
    {
        bool isLate =
            message.Session == _statusFrom.Session
                ? message.Number < _statusFrom.Number
                : status.Time < Status?.Time && now - _statusFrom.Received < Lateness;
        if (!isLate)
        {
            Status = status;
            _statusFrom = (message.Session, message.Number, now);
        }

        return !isLate;
    }

    /// <summary>
    /// Whether two contacts in a row have been missed since some time. One may be lost without alarm.
    /// </summary>
    public bool HasMissedContacts(DateTimeOffset? since, DateTimeOffset now) =>
        Enrolment.Key is not null && now - since > (2 * (Status?.NextContactIn ?? TimeSpan.Zero)) + SilenceGrace;

    public void SaveContact()
    {
        var writer = new BitWriter();
        writer
            .Maybe(LastContact, writer.Time)
            .Maybe(Session, session => writer.Bits(session, 48))
            .Flag(IsPrompt)
            .Flag(SilenceRaised)
            .Count(UplinkBytes)
            .Count(DownlinkBytes)
            .Count(Refused)
            .Bytes(Status is null ? [] : MessagePart.Encode(Status))
            .Bits(_statusFrom.Session, 48)
            .Bits(_statusFrom.Number, 16)
            .Time(_statusFrom.Received);
        _store.Put($"contact/{Name}", writer.ToArray());
    }

    private string SessionKey(long session) => $"session/{Name}/{session:x12}";
}
