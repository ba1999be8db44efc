using ChlEdge.Device.Drivers;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Delivery;

namespace ChlEdge.Device.Configuration;

/// <summary>All that device.toml says. At most one of the broker and the modem is set.</summary>
/// <param name="Device">What the mission loop needs.</param>
/// <param name="Platform">What is wired to the board.</param>
/// <param name="DataFolder">Where the store is kept.</param>
/// <param name="Broker">The broker, for MQTT over IP.</param>
/// <param name="Modem">The modem, for Iridium.</param>
internal sealed record DeviceConfiguration(
    DeviceSettings Device,
    PlatformSettings Platform,
    string DataFolder,
    BrokerAddress? Broker,
    SbdSettings? Modem
)
{
    public const string UsualPath = "/etc/chledge/device.toml";

    public MissionSettings Mission => Device.Mission;
}
