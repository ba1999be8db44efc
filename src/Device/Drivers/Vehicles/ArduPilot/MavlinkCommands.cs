using System.Buffers.Binary;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>All that is ever sent to a boat. None of it can arm the boat or change its mode.</summary>
internal static class MavlinkCommands
{
    public const byte Autopilot = 1;
    public const byte OnboardComputer = 191;
    public const ushort DoReposition = 192;

    private const ushort SetMessageInterval = 511;

    /// <summary>An active onboard controller that is no autopilot. It is no ground station either, so the boat's own failsafe for a lost one still works.</summary>
    public static MavlinkFrame Heartbeat(byte system) =>
        new(system, OnboardComputer, MavlinkId.Heartbeat, [0, 0, 0, 0, 18, 8, 0, 4, 3]);

    /// <summary>The second parameter stays 0. A 1 there would force the boat into GUIDED over the operator's choice.</summary>
    public static MavlinkFrame Reposition(byte system, GeoPoint target)
    {
        const float DefaultSpeed = -1;
        MavlinkFrame frame = Command(system, MavlinkId.CommandInt, DoReposition, DefaultSpeed, 0);
        BinaryPrimitives.WriteInt32LittleEndian(frame.Payload.AsSpan(16), (int)Math.Round(target.Lat * 1e7));
        BinaryPrimitives.WriteInt32LittleEndian(
            frame.Payload.AsSpan(20),
            (int)Math.Round(GeoPoint.Wrap(target.Lon) * 1e7)
        );
        return frame;
    }

    public static MavlinkFrame Stream(byte system, MavlinkId id, TimeSpan every) =>
        Command(system, MavlinkId.CommandLong, SetMessageInterval, (int)id, (float)every.TotalMicroseconds);

    /// <summary>COMMAND_INT and COMMAND_LONG agree in every field that is set here.</summary>
    private static MavlinkFrame Command(byte system, MavlinkId id, ushort command, float first, float second)
    {
        byte[] payload = new byte[32];
        BinaryPrimitives.WriteSingleLittleEndian(payload, first);
        BinaryPrimitives.WriteSingleLittleEndian(payload.AsSpan(4), second);
        BinaryPrimitives.WriteUInt16LittleEndian(payload.AsSpan(28), command);
        payload[30] = system;
        payload[31] = Autopilot;
        return new(system, OnboardComputer, id, payload);
    }
}
