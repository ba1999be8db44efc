using System.Net;
using System.Net.Sockets;
using ChlEdge.Link.Delivery;
using MQTTnet;
using MQTTnet.Implementations;

namespace ChlEdge.Link.Tests.Delivery;

public class PacketSieveTests
{
    private static readonly byte[] Accepted = [0x20, 2, 0, 0];
    private static readonly byte[] Largest =
    [
        0x30,
        0x80,
        0x20,
        0,
        1,
        (byte)'a',
        .. Enumerable.Range(0, 4093).Select(i => (byte)i),
    ];
    private static readonly byte[] OneByteMore = [0x30, 0x81, 0x20, 0, 1, (byte)'b', .. new byte[4094]];
    private static readonly byte[] Small = [0x30, 4, 0, 1, (byte)'c', 7];

    [Fact]
    public async Task Only_the_packets_that_are_too_long_are_left_out()
    {
        byte[] twoMegabytes = [0x30, 0x80, 0x80, 0x80, 0x01, .. new byte[1 << 21]],
            ping = [0xD0, 0];

        byte[] passed = await SievedAsync([
            .. Accepted,
            .. OneByteMore,
            .. Largest,
            .. twoMegabytes,
            .. ping,
            .. Small,
        ]);

        Assert.Equal([.. Accepted, .. Largest, .. ping, .. Small], passed);
    }

    [Theory]
    [InlineData("30")]
    [InlineData("300400")]
    [InlineData("30FFFFFF7F00")]
    [InlineData("3080808080003000")]
    public async Task A_cut_packet_or_a_length_of_five_bytes_ends_the_connection(string hex) =>
        Assert.Equal(Small, await SievedAsync([.. Small, .. Convert.FromHexString(hex)]));

    [Fact]
    public async Task A_client_hears_the_message_after_a_long_one()
    {
        using var broker = new TcpListener(IPAddress.Loopback, 0);
        broker.Start();
        using IMqttClient client = PacketSieve.CreateClient();
        var first = new TaskCompletionSource<string>();
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(first.TrySetResult(received.ApplicationMessage.Topic));

        Task connecting = client.ConnectAsync(
            new BrokerAddress("127.0.0.1", ((IPEndPoint)broker.LocalEndpoint).Port, Tls: false).ClientOptions(
                "a",
                null,
                null
            )
        );
        using Socket socket = await broker.AcceptSocketAsync();
        await socket.SendAsync(Accepted);
        await connecting;
        await socket.SendAsync((byte[])[.. OneByteMore, .. Small]);

        Assert.Equal("c", await first.Task.WaitAsync(TimeSpan.FromMinutes(2)));
    }

    private static async Task<byte[]> SievedAsync(byte[] bytes)
    {
        using var sieve = new PacketSieve(new MqttTcpChannel(new MemoryStream(bytes), null, null, null));
        List<byte> passed = [];
        byte[] buffer = new byte[4];
        while (await sieve.ReadAsync(buffer, 1, 3, default) is > 0 and int count)
        {
            passed.AddRange(buffer[1..(1 + count)]);
        }

        return [.. passed];
    }
}
