using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Drivers.Vehicles.ArduPilot;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Tests.Safety;

namespace ChlEdge.Device.Tests.Vehicles;

public sealed class BoatSteeringTests : IPortWriter
{
    private readonly BenchDrivers _drivers = new(Priors.Start);
    private readonly RecordedLog _log = new();
    private readonly ArduPilotBoat _boat;
    private readonly RealPlatform _platform;
    private int _repositions;

    public BoatSteeringTests()
    {
        _boat = new(new(new(PortKind.Serial, "", 57600)), _drivers.Fixes, _drivers.Clock, new("boat", _log));
        _boat.Opened(this, afterFailure: false);
        _boat.Receive(MavlinkTests.Heartbeat);
        _drivers.Vehicle = _boat;
        _drivers.PlaceAt(new(36.8, -121.9));
        _platform = new(_drivers, new(_log), _log);
        _platform.Steer([new(36.9, -122)]);
    }

    bool IPortWriter.TryWrite(ReadOnlySpan<byte> bytes)
    {
        _repositions++;
        return true;
    }

    [Fact]
    public void A_failed_reposition_is_not_blamed_on_a_fence_which_Rover_never_tests()
    {
        Answer(new(1, 1, MavlinkId.CommandAck, [192, 0, 4]));

        Assert.Contains("MAV_RESULT 4", Assert.Single(_log), StringComparison.Ordinal);
        Assert.DoesNotContain("fence", _log.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_released_boat_is_said_to_loiter_under_power()
    {
        Answer(new(1, 1, MavlinkId.CommandAck, [192]));

        _platform.Release();
        Answer(new(1, 1, MavlinkId.CommandAck, [192]));

        Assert.Contains("loiters under power", _log.Last(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_boat_that_comes_back_from_its_operator_is_not_sent_its_old_waypoint()
    {
        Answer(new(1, 1, MavlinkId.CommandAck, [192]));

        Answer(new(1, 1, MavlinkId.Heartbeat, [0, 0, 0, 0, 11, 3, 0x81, 4, 3]));
        Answer(new(1, 1, MavlinkId.Heartbeat, [15, 0, 0, 0, 11, 3, 0x81, 4, 3]));

        Assert.Equal(1, _repositions);
    }

    private void Answer(MavlinkFrame frame)
    {
        _boat.Receive(frame.Encode(sequence: 0));
        _platform.Watch();
    }
}
