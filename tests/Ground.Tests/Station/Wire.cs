using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>A link that records everything. A slow one, like a satellite's, hands over its answers only at the next contact.</summary>
internal sealed class Wire(Bench bench, string name) : ITransport
{
    private readonly List<byte[]> _waiting = [];
    private readonly List<byte[]> _lateUp = [];
    private readonly List<byte[]> _lateDown = [];

    public bool AnswersPromptly { get; init; }

    public string? Problem => "cut";

    /// <summary>How many more messages go up before the link is down.</summary>
    public int Sends { get; set; } = int.MaxValue;

    /// <summary>With this, each message may be lost, repeated or held back behind later ones.</summary>
    public Random? Mischief { get; set; }

    public List<byte[]> Up { get; } = [];

    public List<byte[]> Down { get; } = [];

    public Queue<byte[]> Mail { get; } = [];

    public void Post(byte[] message)
    {
        Assert.InRange(message.Length, 1, 270);
        Down.Add(message);
        Carry(message, _lateDown).ForEach(AnswersPromptly ? Mail.Enqueue : _waiting.Add);
    }

    public Task<bool> SendAsync(byte[] message, CancellationToken cancel)
    {
        Assert.InRange(message.Length, 1, 340);
        if (Sends == 0)
        {
            return Task.FromResult(false);
        }

        Sends--;
        Up.Add(message);
        Carry(message, _lateUp).ForEach(arrived => bench.Station.Receive(new Publication(Topics.Up(name), arrived)));
        return Task.FromResult(true);
    }

    public Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel) =>
        Task.FromResult(Mail.TryDequeue(out byte[]? message) ? message : null);

    public Task HangUpAsync(CancellationToken cancel)
    {
        _waiting.ForEach(Mail.Enqueue);
        _waiting.Clear();
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => default;

    private List<byte[]> Carry(byte[] message, List<byte[]> late)
    {
        int fate = Mischief?.Next(10) ?? 9;
        List<byte[]> arriving = fate < 4 ? [] : [message];
        late.AddRange(fate is 3 or 4 ? [message] : []);
        while (late.Count > 0 && Mischief?.Next(4) is null or 0)
        {
            int index = Mischief?.Next(late.Count) ?? 0;
            arriving.Add(late[index]);
            late.RemoveAt(index);
        }

        return arriving;
    }
}
