using ChlEdge.Link.Messages;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// A device's commands. Each is offered, chunk by chunk, until the device says what it did or the command expires.
/// </summary>
internal sealed class CommandQueue
{
    // Mail by satellite waits for the device's next call, and the call after that says what came.
    private const int SlowPatience = 3;

    private readonly SortedDictionary<uint, IssuedCommand> _commands = [];
    private readonly SortedDictionary<uint, Transfer> _transfers = [];
    private readonly RecordStore _store;
    private readonly string _device;
    private readonly Action<IssuedCommand> _changed;
    private List<uint> _unwanted = [];
    private long _answers;

    public CommandQueue(RecordStore store, string device, Action<IssuedCommand> changed)
    {
        _store = store;
        _device = device;
        _changed = changed;
        foreach ((long number, byte[] record) in store.Numbered($"command/{device}/"))
        {
            uint id = (uint)number;
            _commands[id] = CommandRecord.Decode(id, device, record);
            if (_commands[id].IsPending && store.Get(PayloadKey(id)) is { } payload)
            {
                _transfers[id] = new(payload);
            }
        }
    }

    public IEnumerable<IssuedCommand> All => _commands.Values;

    /// <summary>What the device last applied on a subject, unless something newer is on its way.</summary>
    public OperatorCommand? Standing(CommandKind subject) =>
        All.LastSent(subject) is { IsPending: false } last ? last.Command : null;

    /// <summary>Queues a command in place of any on the same subject that is still pending.</summary>
    public IssuedCommand Issue(OperatorCommand command, uint packId, string by, DateTimeOffset now)
    {
        foreach (
            IssuedCommand older in Pending().Where(older => older.Subject == OperatorCommand.SubjectOf(command.Kind))
        )
        {
            Update(older with { State = CommandState.Superseded, Settled = now });
        }

        // Numbers follow the clock, so that a station restored from a backup does not use one again.
        uint id = (uint)Math.Max(now.ToUnixTimeSeconds(), _commands.Keys.LastOrDefault() + 1L);
        byte[] payload = command.Encode();
        _store.Put(PayloadKey(id), payload);
        _transfers[id] = new(payload);
        return Update(
            new(id, _device, OperatorCommand.Decode((command with { Patch = [] }).Encode()), by, now, payload.Length)
            {
                PackId = packId,
            }
        );
    }

    public void Expire(DateTimeOffset now, bool all = false)
    {
        foreach (IssuedCommand command in Pending().Where(command => all || now > command.Command.Expires))
        {
            Update(command with { State = CommandState.Expired, Settled = now });
        }
    }

    public IssuedCommand Withdraw(uint id, OperatorCommand? undo, string by, DateTimeOffset now) =>
        Update(_commands[id] with { State = CommandState.Withdrawn, Settled = now, WithdrawnBy = by, Undo = undo });

    /// <summary>
    /// The device knows best: a command that the station has given up on may have arrived in time. Returns it if this
    /// is news.
    /// </summary>
    public IssuedCommand? Settle(CommandResult result, DateTimeOffset now) =>
        _commands.TryGetValue(result.Id, out IssuedCommand? command)
        && command.State != result.State
        && command.State != CommandState.Applied
            ? Update(command with { State = result.State, ChunksDelivered = command.Chunks, Settled = now })
            : null;

    /// <summary>
    /// Takes what a message that asks for an answer says of every unfinished command that the device holds.
    /// </summary>
    public void Note(IReadOnlyList<TransferProgress> progress)
    {
        _answers++;
        _unwanted = [.. progress.Select(held => held.Id).Where(id => !_transfers.ContainsKey(id))];
        foreach (IssuedCommand command in Pending())
        {
            TransferProgress? held = _transfers[command.Id].Held = progress.FirstOrDefault(held =>
                held.Id == command.Id
            );
            int chunks = Math.Min(held?.Held ?? 0, command.Chunks);
            if (chunks != command.ChunksDelivered)
            {
                Update(
                    command with
                    {
                        ChunksDelivered = chunks,
                        State = chunks == command.Chunks ? CommandState.Delivered : CommandState.Queued,
                    }
                );
            }
        }
    }

    /// <summary>Adds to an answer the chunks that the device lacks, either of packs or of all other commands.</summary>
    public void Offer(DownlinkComposer answer, bool packs)
    {
        _unwanted.RemoveAll(id => answer.TryAdd(Chunk.Withdrawal(id), isBulk: false));
        foreach (
            (uint id, Transfer transfer) in _transfers.Where(transfer =>
                packs == (_commands[transfer.Key].Command.Kind == CommandKind.Pack)
            )
        )
        {
            // The device reports on a window of chunks only, so none is sent beyond it.
            int first = transfer.Held?.FirstMissing ?? 0,
                end = Math.Min(_commands[id].Chunks, first + TransferProgress.Window + 1);
            for (int index = first; index < end; index++)
            {
                bool isOnItsWay =
                    !answer.IsPrompt
                    && transfer.SentAt.TryGetValue(index, out long sent)
                    && _answers - sent < SlowPatience;
                if (transfer.Held?.Has(index) == true || isOnItsWay)
                {
                    continue;
                }

                if (!answer.TryAdd(Chunk.Of(id, transfer.Payload, index), isBulk: packs))
                {
                    return;
                }

                transfer.SentAt[index] = _answers;
            }
        }
    }

    private List<IssuedCommand> Pending() => [.. _transfers.Keys.Select(id => _commands[id])];

    private string PayloadKey(uint id) => $"payload/{_device}/{id}";

    private IssuedCommand Update(IssuedCommand command)
    {
        if (!command.IsPending && _transfers.Remove(command.Id))
        {
            _store.Delete(PayloadKey(command.Id));
        }

        _store.Put(RecordStore.Key($"command/{_device}/", command.Id), CommandRecord.Encode(command));
        _commands[command.Id] = command;
        _changed(command);
        return command;
    }

    private sealed record Transfer(byte[] Payload)
    {
        public TransferProgress? Held { get; set; }

        public Dictionary<int, long> SentAt { get; } = [];
    }
}
