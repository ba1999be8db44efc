using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>All that is ever sent to a boat. None of it can arm the boat or change its mode.</summary>
internal static class MavlinkCommands
{
    public const byte Autopilot = 1;
    public const byte OnboardComputer = 191;
    public const ushort DoReposition = 192;

    private const ushort SetMessageInterval = 511;

    /// <summary>
    /// An active onboard controller that is no autopilot. It is no ground station either, so the boat's own failsafe
    /// for a lost one still works.
    /// </summary>
    public static MavlinkFrame Heartbeat(byte system)
    {
        var heartbeat = new Heartbeat(
            CustomMode: 0,
            MavType.OnboardController,
            MavAutopilot.None,
            BaseMode: 0,
            ArduPilot.Heartbeat.StatusActive
        );
        return Frame(system, MavlinkId.Heartbeat, heartbeat.Write);
    }

    /// <summary>
    /// The second parameter stays 0. A 1 there would force the boat into GUIDED over the operator's choice.
    /// </summary>
    public static MavlinkFrame Reposition(byte system, GeoPoint target)
    {
        const float DefaultSpeed = -1;
        var command = new MavlinkCommand(DoReposition, system, Autopilot)
        {
            Param1 = DefaultSpeed,
            X = (int)Math.Round(target.Lat * 1e7),
            Y = (int)Math.Round(GeoPoint.Wrap(target.Lon) * 1e7),
        };
        return Frame(system, MavlinkId.CommandInt, command.Write);
    }

    public static MavlinkFrame Stream(byte system, MavlinkId id, TimeSpan every)
    {
        var command = new MavlinkCommand(SetMessageInterval, system, Autopilot)
        {
            Param1 = (int)id,
            Param2 = (float)every.TotalMicroseconds,
        };
        return Frame(system, MavlinkId.CommandLong, command.Write);
    }

    private static MavlinkFrame Frame(byte system, MavlinkId id, Action<BinaryWriter> write)
    {
        var payload = new MemoryStream();
        using var writer = new BinaryWriter(payload);
        write(writer);
        return new(system, OnboardComputer, id, payload.ToArray());
    }
}
