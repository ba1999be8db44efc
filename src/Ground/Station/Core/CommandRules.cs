using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

/// <summary>What a command may say, whether it comes from the page, the API or the command line.</summary>
internal static class CommandRules
{
    /// <summary>How long a command waits for its device, unless the operator says otherwise.</summary>
    public const double UsualLifetimeHours = 24;

    /// <summary>How long packs and limits wait. Unlike an order, they are still wanted when they come late.</summary>
    public const double LongLifetimeHours = 60 * 24;

    public static readonly Bounds LifetimeHours = new(0.001, 8760);
    public static readonly Bounds ReserveHours = new(0, 10_000);
    public static readonly Bounds MinDepthM = new(0, Limits.DeepestMinDepthM);
    public static readonly Bounds CadenceMinutes = new(0, OperatorCommand.LongestCadence.TotalMinutes);

    /// <summary>
    /// The wire has no way to leave a recovery's deadline out, so none is written as the end of time.
    /// </summary>
    public static bool IsNoDeadline(DateTimeOffset deadline) => deadline.Year == DateTimeOffset.MaxValue.Year;

    public static TimeSpan Lifetime(double hours) => TimeSpan.FromHours(LifetimeHours.Check("expires_hours", hours));

    /// <summary>A command's bytes, if it is one that can be sent at some time.</summary>
    public static byte[] Encode(OperatorCommand command)
    {
        CheckForm(command);
        try
        {
            // A polygon can be too thin to survive rounding, or too large to send.
            byte[] bytes = command.Encode();
            OperatorCommand.Decode(bytes);
            return Chunk.CountFor(bytes.Length) <= Chunk.MaxCount
                ? bytes
                : throw new InvalidDataException("it is larger than 4 MB");
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"the command cannot be sent: {error.Message}", error);
        }
    }

    /// <summary>A command as its device will read it, if it can be sent now.</summary>
    public static OperatorCommand Check(OperatorCommand command, DateTimeOffset now)
    {
        byte[] bytes = Encode(command);
        if (command.Recovery?.Deadline <= now)
        {
            throw new InputException("the recovery's deadline has passed.");
        }

        return command.Expires > now
            ? OperatorCommand.Decode(bytes)
            : throw new InputException("the command has expired already.");
    }

    private static void CheckForm(OperatorCommand command)
    {
        bool isCadenceSound =
            command.Cadence == TimeSpan.Zero
            || (command.Cadence.TotalSeconds >= 1 && command.Cadence <= OperatorCommand.LongestCadence);
        string? fault = command switch
        {
            _ when command.Kind == CommandKind.Pack || !Enum.IsDefined(command.Kind) =>
                "that is not a command that can be issued",
            { Kind: CommandKind.GoTo, Point: not { IsValid: true } } =>
                "going to a point needs a latitude and a longitude",
            { KeepOuts.Count: > OperatorCommand.MaxKeepOuts } =>
                $"a fence has at most {OperatorCommand.MaxKeepOuts} keep-outs",
            { Recovery.Point.IsValid: false } => "a recovery needs a point",
            _ when !isCadenceSound => "a cadence is from a second to 30 days",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"{fault}.");
        }

        ReserveHours.Check("a recovery's reserve in hours", command.Recovery?.Reserve.TotalHours ?? 0);
        MinDepthM.Check("a minimum depth in metres", command.MinDepthM ?? 0);
    }
}
