using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Ground.Station.Core;

/// <summary>A command as the station stores it.</summary>
internal static class CommandRecord
{
    public static byte[] Encode(IssuedCommand command)
    {
        BitWriter writer = new BitWriter()
            .Bytes(command.Command.Encode())
            .Text(command.By)
            .Time(command.Issued)
            .Count(command.Bytes)
            .Bits((int)command.State, 3)
            .Count(command.ChunksDelivered)
            .Bits(command.PackId, 32);
        if (command.Settled is { } settled)
        {
            writer.Time(settled).Text(command.WithdrawnBy ?? "").Bytes(command.Undo?.Encode() ?? []);
        }

        return writer.ToArray();
    }

    public static IssuedCommand Decode(uint id, string device, byte[] record)
    {
        var reader = new BitReader(record);
        var command = new IssuedCommand(
            id,
            device,
            OperatorCommand.Decode(reader.Bytes()),
            reader.Text(),
            reader.Time(),
            reader.CountUpTo(int.MaxValue)
        )
        {
            State = (CommandState)reader.Bits(3),
            ChunksDelivered = reader.CountUpTo(Chunk.MaxCount),
            PackId = (uint)reader.Bits(32),
        };

        // A pending command's record ends here, as do all those of the first release.
        if (reader.BitsLeft < BitWriter.TimeBits)
        {
            return command;
        }

        return command with
        {
            Settled = reader.Time(),
            WithdrawnBy = reader.Text() is { Length: > 0 } by ? by : null,
            Undo = reader.Bytes() is { Length: > 0 } undo ? OperatorCommand.Decode(undo) : null,
        };
    }
}
