using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Telemetry;

/// <summary>What a contact needs from the rest of the device.</summary>
internal interface IStationLinkOwner
{
    Status Status();

    /// <summary>Makes durable whatever the next message may tell the station of.</summary>
    void BeforeSending();

    /// <summary>Takes the parts of a message, and returns whether they call for a new decision.</summary>
    bool Hear(IReadOnlyList<MessagePart> parts);
}

/// <summary>The device's end of the link: what to send next, and what each answer settles.</summary>
internal sealed class StationLink
{
    private const string StateKey = "radio";
    private const int MostSilences = 3;

    // A contact must end, so that the next sample is taken. A satellite call takes the better part of a minute.
    private const int MostPromptMessages = 1000;
    private const int MostSlowMessages = 16;
    private const int SlowBulk = 8;

    private readonly RecordStore _store;
    private readonly ITransport _transport;
    private readonly IStationLinkOwner _owner;
    private readonly DeviceKey _key;
    private readonly Outbox _outbox;
    private readonly CommandInbox _inbox;
    private readonly SessionNumbering _sessions;
    private int _relay;
    private int _messagesLeft;
    private int _statusNumber;
    private bool _statusDue;
    private bool _stationHasMore;
    private bool _mustDecide;

    public StationLink(
        RecordStore store,
        ITransport transport,
        IStationLinkOwner owner,
        DeviceKey key,
        long dailyBytes,
        Outbox outbox,
        CommandInbox inbox
    )
    {
        _store = store;
        _transport = transport;
        _owner = owner;
        _key = key;
        _outbox = outbox;
        _inbox = inbox;
        _sessions = new(key);
        Unacknowledged = new(outbox);
        Budget = new(dailyBytes);
        if (store.Get(StateKey) is { } saved)
        {
            var reader = new BitReader(saved);
            _relay = reader.Small(8);
            LastContact = reader.Maybe(reader.Time);
            Budget.Read(reader);
            Unacknowledged.Read(reader);
            _sessions.Read(reader);
        }
    }

    public UnacknowledgedMessages Unacknowledged { get; }

    public ByteBudget Budget { get; }

    public DateTimeOffset? LastContact { get; set; }

    public long Refused => _sessions.Refused;

    /// <summary>Why the latest contact ended early, if it did.</summary>
    public string? Problem { get; private set; }

    public bool HasUrgent =>
        _stationHasMore
        || !Unacknowledged.Due(Priority.Alerts).IsEmpty
        || !Unacknowledged.Due(Priority.Decisions).IsEmpty;

    public void BeginContact()
    {
        Unacknowledged.BeginContact(_transport.AnswersPromptly);
        _messagesLeft = _transport.AnswersPromptly ? MostPromptMessages : MostSlowMessages;
        Problem = null;
    }

    /// <summary>Talks until all is said, or returns true to let the device decide anew before it goes on.</summary>
    public async Task<bool> TalkAsync(CancellationToken cancel)
    {
        _statusDue = true;
        _mustDecide = false;
        for (
            int silences = 0;
            _messagesLeft > 0 && !(_mustDecide && !_stationHasMore) && Compose(mustAsk: silences > 0) is { } message;
            _messagesLeft--
        )
        {
            byte[] bytes = message.Sealed(_key);
            _owner.BeforeSending();
            if (!await _transport.SendAsync(bytes, cancel))
            {
                Unacknowledged.Cancel(message.Session, message.Number);
                Problem = _transport.Problem ?? "the link is down";
                _messagesLeft = 0;
                break;
            }

            Budget.Spend(bytes.Length);
            _stationHasMore = false;
            bool answered = await ListenAsync(message.Bulk is null ? null : message, cancel);
            silences = answered || !_transport.AnswersPromptly ? 0 : silences + 1;
            if (silences == MostSilences)
            {
                Problem = "the station does not answer. Is it running, and is this device enrolled with this key?";
                _messagesLeft = 0;
            }
        }

        return _mustDecide;
    }

    /// <summary>Takes what has come down between contacts, and returns whether it is worth waking for.</summary>
    public async Task<bool> CheckMailAsync(CancellationToken cancel)
    {
        _mustDecide = false;
        await ListenAsync(null, cancel);
        return _mustDecide || HasUrgent;
    }

    public void Save()
    {
        BitWriter writer = new BitWriter().Bits(_relay, 8);
        _store.Put(
            StateKey,
            _sessions.Write(Unacknowledged.Write(Budget.Write(writer.Maybe(LastContact, writer.Time)))).ToArray()
        );
    }

    /// <summary>The next message, if there is anything to say or to ask that the budget allows.</summary>
    private UpMessage? Compose(bool mustAsk)
    {
        // The station needs these to know what to send, so they have their room first.
        var draft = new MessageDraft(_outbox, Unacknowledged, Budget);
        draft.Parts.AddRange(_inbox.Progress);
        if (_relay != 0)
        {
            draft.Parts.Add(new RelayMark(_relay));
        }

        int standing = draft.Parts.Count;
        draft.Fill(Priority.Alerts, ByteBudget.ForAlerts);
        draft.Fill(Priority.Decisions, ByteBudget.ForAlerts);
        bool hasStatus = _statusDue && draft.TryAdd(_owner.Status(), ByteBudget.ForStatus);
        draft.Fill(Priority.Readings, ByteBudget.ForBacklog);

        bool isPrompt = _transport.AnswersPromptly;
        int bulk = Math.Clamp(draft.BacklogBytesLeft / Topics.MaxDownBytes, 0, isPrompt ? 1 : SlowBulk);
        bool asks = (mustAsk || (_stationHasMore && bulk > 0)) && draft.RoomBits(ByteBudget.ForStatus) >= 0;
        if (draft.Parts.Count == standing && !asks)
        {
            _stationHasMore = false;
            return null;
        }

        (long session, int number) = _sessions.Next();
        Unacknowledged.Add(session, number, draft.Carried);
        if (hasStatus)
        {
            _statusDue = false;
            _statusNumber = number;
        }

        // Each answer by satellite is paid for, so only the last message of a contact asks for one.
        bool isAllSaid = !_statusDue && Enum.GetValues<Priority>().All(queue => Unacknowledged.Due(queue).IsEmpty);
        bool isLast = _messagesLeft == 1 || draft.BacklogBytesLeft < Topics.MaxUpBytes || isAllSaid;
        return isPrompt || isLast
            ? new(session, number, draft.Parts) { IsPrompt = isPrompt, Bulk = bulk }
            : new(session, number, draft.Parts[standing..]);
    }

    /// <summary>
    /// Takes all that has come down, waiting for a message's answer if it asked for one, and returns whether that came.
    /// </summary>
    private async Task<bool> ListenAsync(UpMessage? asked, CancellationToken cancel)
    {
        // A stranger who floods the topic must not keep the device from its work.
        const int MostAtOnce = 128;
        bool answered = false;
        for (
            int i = 0;
            i < MostAtOnce && await _transport.ReceiveAsync(asked is not null && !answered, cancel) is { } bytes;
            i++
        )
        {
            if (_sessions.Admit(bytes) is not { } message)
            {
                continue;
            }

            Budget.Spend(bytes.Length);
            Unacknowledged.Confirm(message.Session, message.Stored);
            _stationHasMore = message.HasMore;
            _relay = message.Parts.OfType<RelayMark>().FirstOrDefault()?.Number ?? _relay;
            _mustDecide |= _owner.Hear(message.Parts);
            if (message.Session == asked?.Session && message.Stored.Has(asked.Number))
            {
                answered = true;
                _statusDue |= _transport.AnswersPromptly && message.Stored.Lacks(_statusNumber);
            }
        }

        return answered;
    }
}
