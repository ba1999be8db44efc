using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>The messages that go down at one time, filled in order of urgency.</summary>
/// <param name="isPrompt">Whether the device is waiting. It then gets one message, and asks for the next.</param>
/// <param name="bulk">How many messages of packs and relays its budget allows.</param>
internal sealed class DownlinkComposer(bool isPrompt, int bulk)
{
    public const int MessageBits = 8 * (Topics.MaxDownBytes - DownMessage.Overhead);

    // An operator's commands go whatever the budget, up to this many messages at a time.
    private const int SlowCommandMessages = 4;

    private readonly List<List<MessagePart>> _messages =
    [
        [],
    ];
    private int _bitsLeft = MessageBits;

    public bool IsPrompt => isPrompt;

    public bool HasMore { get; set; }

    public bool IsEmpty => _messages is [[]];

    /// <summary>The most bits of bulk that one message can still take.</summary>
    public int BulkRoom
    {
        get
        {
            if (_messages.Count > bulk)
            {
                return 0;
            }

            bool canStartAnother = !isPrompt && _messages.Count < bulk;
            return canStartAnother ? MessageBits : _bitsLeft;
        }
    }

    public bool TryAdd(MessagePart part, bool isBulk) => TryAdd([part], isBulk);

    /// <summary>Adds parts to one message together, or notes that there is more.</summary>
    public bool TryAdd(IReadOnlyList<MessagePart> parts, bool isBulk)
    {
        int bits = parts.Sum(part => part.Bits()),
            messages = _messages.Count + (bits > _bitsLeft ? 1 : 0);
        if (messages > (isPrompt ? 1 : Math.Max(bulk, SlowCommandMessages)) || (isBulk && messages > bulk))
        {
            HasMore = true;
            return false;
        }

        if (bits > _bitsLeft)
        {
            _messages.Add([]);
            _bitsLeft = MessageBits;
        }

        _messages[^1].AddRange(parts);
        _bitsLeft -= bits;
        return true;
    }

    public IEnumerable<DownMessage> Messages(long session, Receipt receipt) =>
        _messages.Select(parts => new DownMessage(session, receipt, parts) { HasMore = HasMore });
}
