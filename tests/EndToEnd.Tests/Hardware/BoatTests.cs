using System.Net;
using System.Net.Sockets;
using ChlEdge.EndToEnd.Tests.Hardware.Simulators;
using ChlEdge.Link.Messages;

namespace ChlEdge.EndToEnd.Tests.Hardware;

public sealed class BoatTests
{
    [Theory]
    [MemberData(nameof(Rig.Binaries), MemberType = typeof(Rig))]
    public async Task A_boat_with_a_Cyclops_is_steered_only_while_its_operator_has_it_in_GUIDED(string binary)
    {
        await using Bench bench = await Bench.StartAsync(binary);
        (BoatSimulator boat, BoardSimulator board) = Boat(bench, overUdp: false);
        RunningDevice device = bench.Run();
        await bench.UntilAsync(() => boat.Targets.Distinct().Count() >= 2 && bench.Readings.Length >= 2);

        boat.Mode = BoatSimulator.Manual;
        await bench.UntilAsync(() => device.Said("its operator has it in MANUAL") && bench.Alerted(AlertKind.Vehicle));
        int repositions = boat.Repositions;
        await bench.WakingsAsync(2);
        Assert.Equal((repositions, null), (boat.Repositions, boat.Target));

        boat.Mode = BoatSimulator.Guided;
        await bench.UntilAsync(() => boat.Target is not null);
        await device.StopAsync();
        Assert.False(board.GroundedBothGainLines || board.IsHigh(BoardSimulator.SensorPower));
        Assert.All(bench.Readings, logged =>
            Assert.Equal(TestSea.Chl(logged.Reading.Position), logged.Reading.Chl, 0.06)
        );
    }

    internal static (BoatSimulator Boat, BoardSimulator Board) Boat(Bench bench, bool overUdp, string positionKeys = "")
    {
        (string port, Func<byte[]> read, Action<byte[]> write) = overUdp ? Udp(bench) : Serial(bench);
        BoatSimulator boat = bench.Keep(new BoatSimulator(read, write, bench.Now));
        BoardSimulator board = bench.Board();
        board.Chl = () => TestSea.Chl(boat.Position);
        bench.Configure(
            $"""
            {bench.MqttTable}{board.Table}
            [vehicle]
            kind = "ardupilot"
            port = "{port}"
            armed = true
            speed_mps = 1.5
            confirm_within = "3s"
            [sensor]
            kind = "cyclops"
            {BoardSimulator.CyclopsCalibration}
            samples = 1
            warm_up = "0.1s"
            settle = "0.1s"
            [position]
            kind = "vehicle"
            {positionKeys}
            [battery]
            kind = "vehicle"
            low_percent = 20
            [mission]
            cadence = "1s"
            horizon_km = 12
            work = 100
            """
        );
        return (boat, board);
    }

    private static (string Port, Func<byte[]> Read, Action<byte[]> Write) Serial(Bench bench)
    {
        Cable cable = bench.Cable(57600);
        return (cable.Port, cable.Read, cable.Write);
    }

    /// <summary>The boat sends to a port that the device listens on, as a MAVLink router does.</summary>
    private static (string Port, Func<byte[]> Read, Action<byte[]> Write) Udp(Bench bench)
    {
        UdpClient boat = bench.Keep(new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)));
        using var free = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        IPEndPoint device = (IPEndPoint)free.Client.LocalEndPoint!;
        IPEndPoint? sender = null;
        return (
            $"udpin:{device}",
            () => boat.Available > 0 ? boat.Receive(ref sender) : [],
            bytes => boat.Send(bytes, device)
        );
    }
}
