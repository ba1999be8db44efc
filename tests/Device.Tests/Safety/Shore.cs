using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;

namespace ChlEdge.Device.Tests.Safety;

/// <summary>
/// The least that stands in for a station: it keeps what comes up, and answers with the orders that are due.
/// </summary>
internal sealed class Shore(TimeProvider clock) : ITransport
{
    private readonly Queue<byte[]> _mail = [];
    private readonly List<(uint Id, DateTimeOffset Due, byte[] Bytes)> _orders = [];
    private readonly Dictionary<long, Receipt> _receipts = [];
    private uint _lastId;

    public DeviceKey Key { get; } = new(new byte[DeviceKey.Bytes]);

    /// <summary>Asked once for each message, in either direction.</summary>
    public Func<bool> IsLost { get; set; } = () => false;

    public List<MessagePart> Heard { get; } = [];

    public IEnumerable<Alarm> Alarms => Heard.OfType<Alarm>().Distinct();

    public bool AnswersPromptly => false;

    public string? Problem => null;

    /// <summary>Orders are numbered as they are given, so a delayed one can be overtaken.</summary>
    public void Order(OperatorCommand command, TimeSpan delay = default) =>
        _orders.Add(
            (++_lastId, clock.GetUtcNow() + delay, (command with { Expires = clock.GetUtcNow().AddDays(30) }).Encode())
        );

    public void Order(CommandKind kind) => Order(new OperatorCommand(kind, default));

    public Task<bool> SendAsync(byte[] message, CancellationToken cancel)
    {
        if (!IsLost())
        {
            Answer(UpMessage.Open(message, Key));
        }

        return Task.FromResult(true);
    }

    public Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel) =>
        Task.FromResult(_mail.TryDequeue(out byte[]? message) ? message : null);

    public ValueTask DisposeAsync() => default;

    private void Answer(UpMessage message)
    {
        Heard.AddRange(message.Parts);
        _orders.RemoveAll(order => message.Parts.OfType<CommandResult>().Any(result => result.Id == order.Id));
        Receipt receipt = _receipts.TryGetValue(message.Session, out Receipt known)
            ? known.With(message.Number)
            : new(message.Number, 0);
        _receipts[message.Session] = receipt;
        IEnumerable<MessagePart[]> due = _orders
            .Where(order => order.Due <= clock.GetUtcNow())
            .Select(order => new MessagePart[] { Chunk.Of(order.Id, order.Bytes, 0) });
        foreach (MessagePart[] parts in due.DefaultIfEmpty([]).Where(_ => !IsLost()))
        {
            _mail.Enqueue(new DownMessage(message.Session, receipt, parts).Sealed(Key));
        }
    }
}
