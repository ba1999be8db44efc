using ChlEdge.Device.Missions;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Running;

/// <summary>The latest command on each subject. These outlast restarts, and outrank the configuration.</summary>
internal sealed class StandingOrders
{
    private readonly RecordStore _store;
    private readonly DeviceSettings _configured;
    private readonly SortedDictionary<CommandKind, (uint Id, OperatorCommand Command)> _latest = [];

    public StandingOrders(RecordStore store, DeviceSettings configured)
    {
        _store = store;
        _configured = configured;
        foreach (BitReader reader in store.All("order/").Select(record => new BitReader(record.Value)))
        {
            uint id = (uint)reader.Bits(32);
            OperatorCommand command = OperatorCommand.Decode(reader.Bytes());
            _latest[OperatorCommand.SubjectOf(command.Kind)] = (id, command);
        }
    }

    public bool Armed =>
        _latest.TryGetValue(CommandKind.Arm, out (uint, OperatorCommand Command) latest)
            ? latest.Command.Kind == CommandKind.Arm
            : _configured.Armed;

    /// <summary>The kinds of command that are overriding the configuration.</summary>
    public IEnumerable<CommandKind> Overriding =>
        _latest
            .Values.Select(order => order.Command.Kind)
            .Where(kind => kind is not (CommandKind.Survey or CommandKind.Pack or CommandKind.Resend));

    public MissionSettings Settings =>
        _latest.Values.Select(order => order.Command).Aggregate(_configured.Mission, Under);

    /// <summary>The number of the latest command on the same subject, or 0.</summary>
    public uint LatestLike(OperatorCommand command) =>
        _latest.GetValueOrDefault(OperatorCommand.SubjectOf(command.Kind)).Id;

    public bool CanObey(OperatorCommand command) =>
        command.Kind switch
        {
            CommandKind.Arm when !_configured.CanSteer => false,
            CommandKind.GoHome => Settings.Vehicle?.Limits.Recovery is not null,
            <= CommandKind.Fence or CommandKind.Arm or CommandKind.Recovery or CommandKind.MinDepth => _configured
                .Mission
                .Vehicle
                is not null,
            _ => true,
        };

    public void Keep(uint id, OperatorCommand command)
    {
        _latest[OperatorCommand.SubjectOf(command.Kind)] = (id, command with { Patch = [] });
        Save(OperatorCommand.SubjectOf(command.Kind));
    }

    /// <summary>
    /// The platform has taken control back. That must outlast a restart, and yield to the operator's next word.
    /// </summary>
    public void Disarm()
    {
        var disarm = new OperatorCommand(CommandKind.Disarm, default);
        Keep(LatestLike(disarm), disarm);
    }

    public void SaveAll() => _latest.Keys.ToList().ForEach(Save);

    private static MissionSettings Under(MissionSettings settings, OperatorCommand command) =>
        (command.Kind, settings.Vehicle) switch
        {
            (CommandKind.Cadence, _) when command.Cadence > TimeSpan.Zero => settings with
            {
                Cadence = command.Cadence,
                Mooring = null,
            },
            (_, null) => settings,
            (<= CommandKind.GoHome, var vehicle) => settings with
            {
                Vehicle = vehicle with { Order = (Order)command.Kind, Destination = command.Point },
            },
            (CommandKind.Fence, var vehicle) => settings with
            {
                Vehicle = vehicle with
                {
                    Limits = vehicle.Limits with { Fence = command.Fence, KeepOuts = command.KeepOuts },
                },
            },
            (CommandKind.Recovery, var vehicle) => settings with
            {
                Vehicle = vehicle with { Limits = vehicle.Limits with { Recovery = command.Recovery } },
            },
            (CommandKind.MinDepth, var vehicle) => settings with
            {
                Vehicle = vehicle with { Limits = vehicle.Limits with { MinDepthM = command.MinDepthM } },
            },
            _ => settings,
        };

    private void Save(CommandKind subject) =>
        _store.Put(
            $"order/{(int)subject}",
            new BitWriter().Bits(_latest[subject].Id, 32).Bytes(_latest[subject].Command.Encode()).ToArray()
        );
}
