using System.Text;
using ChlEdge.Device.Drivers.Vehicles.ArduPilot;

namespace ChlEdge.Device.Tests.Vehicles;

public sealed class MavlinkTests
{
    // As the reference C library writes them: an armed boat in GUIDED, and the acceptance of a reposition.
    internal static readonly byte[] Heartbeat = Convert.FromHexString("FD0900000001010000000F0000000B03810403306E");
    internal static readonly byte[] Acceptance = Convert.FromHexString("FD0A00000101014D0000C00000000000000001BFF556");

    [Fact]
    public void A_reposition_is_byte_for_byte_the_reference_librarys() =>
        Assert.Equal(
            "FD2000000001BF4B0000000080BF000000000000000000000000208AEF15F0C556B700000000C0000101FBF8",
            Convert.ToHexString(MavlinkCommands.Reposition(1, new(36.802, 360 - 121.905)).Encode(sequence: 0))
        );

    [Fact]
    public void The_checksum_has_its_published_check_value() =>
        Assert.Equal(0x6F91, MavlinkFrame.Crc("12345678"u8, (byte)'9'));

    [Theory]
    [InlineData(2, "SYSTEM_TIME uint64_t time_unix_usec uint32_t time_boot_ms ")]
    [InlineData(
        24,
        "GPS_RAW_INT uint64_t time_usec int32_t lat int32_t lon int32_t alt uint16_t eph uint16_t epv uint16_t vel "
            + "uint16_t cog uint8_t fix_type uint8_t satellites_visible "
    )]
    [InlineData(
        76,
        "COMMAND_LONG float param1 float param2 float param3 float param4 float param5 float param6 float param7 "
            + "uint16_t command uint8_t target_system uint8_t target_component uint8_t confirmation "
    )]
    [InlineData(
        1,
        "SYS_STATUS uint32_t onboard_control_sensors_present uint32_t onboard_control_sensors_enabled uint32_t "
            + "onboard_control_sensors_health uint16_t load uint16_t voltage_battery "
            + "int16_t current_battery uint16_t drop_rate_comm uint16_t errors_comm uint16_t errors_count1 uint16_t "
            + "errors_count2 uint16_t errors_count3 uint16_t errors_count4 int8_t battery_remaining "
    )]
    public void The_extra_byte_follows_from_the_fields_in_wire_order(int id, string definition)
    {
        int crc = MavlinkFrame.Crc(Encoding.ASCII.GetBytes(definition[..^1]), (byte)' ');

        Assert.Equal((byte)(crc ^ (crc >> 8)), MavlinkFrame.CrcExtra((MavlinkId)id));
    }

    [Fact]
    public void Frames_are_found_among_noise_however_the_bytes_are_cut() => Seeded.Check(200, random =>
        {
            byte[] Noise() => random.GetItems<byte>([0xFD, 0, 0, 1, 9, 77, 255], random.Next(30));
            byte[] stream = [.. Noise(), .. Heartbeat, .. Noise(), .. Acceptance];
            var parser = new MavlinkParser();

            MavlinkFrame[] frames = [.. stream.Chunk(1 + random.Next(40)).SelectMany(piece => parser.Parse(piece))];

            Assert.Equal(
                [(MavlinkId.Heartbeat, 15), (MavlinkId.CommandAck, 192)],
                frames.Select(frame => (frame.Id, new MavlinkPayload(frame.Payload).Int32()))
            );
        });

    [Fact]
    public void A_frame_whose_lost_last_byte_is_the_start_byte_does_not_swallow_the_next()
    {
        byte[] cut = Convert.FromHexString(
            "FD2000000001BF4B00000080BF000000000000000000000000003CEF15408947B700000000C00001014F3F"
        );

        Assert.Equal(
            [MavlinkId.CommandInt, MavlinkId.Heartbeat],
            new MavlinkParser().Parse([.. cut, .. Heartbeat]).Select(frame => frame.Id)
        );
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void A_signed_frame_is_read_and_one_with_an_unknown_flag_is_dropped(byte flags, int frames)
    {
        byte[] body = [Heartbeat[1], flags, .. Heartbeat[3..^2]];

        Assert.Equal(
            frames,
            new MavlinkParser()
                .Parse([
                    0xFD,
                    .. body,
                    .. BitConverter.GetBytes(MavlinkFrame.Crc(body, 50)),
                    .. new byte[13],
                    .. Acceptance,
                ])
                .Count
        );
    }
}
