using ChlEdge.Ground.Station.Gateways;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Station;

public sealed class SbdFoldersTests : IDisposable
{
    private const string Imei = "300234010000001";

    private readonly Scratch _scratch = new();
    private readonly SbdFolders _folders;

    public SbdFoldersTests() =>
        _folders = new(
            _scratch["in"],
            _scratch["out"],
            new Dictionary<string, string> { [Imei] = "m1" },
            NullLogger.Instance
        );

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Files_go_up_oldest_first_and_what_cannot_is_kept_aside()
    {
        Arrive($"{Imei}_000001.SBD", 3, minutesAgo: 1);
        Arrive($"{Imei}_065535.sbd", 340, minutesAgo: 2);
        Arrive($"{Imei}_000002.sbd", 341, minutesAgo: 3);
        Arrive("300234019999999_000001.sbd", 5, minutesAgo: 4);

        Assert.Equal(
            [("m1", 340), ("m1", 3)],
            _folders.Arrivals().Select(arrival => (arrival.Device, arrival.Message.Length))
        );
        Assert.Equal(
            (2, 2),
            (Directory.GetFiles(_scratch["in"]).Length, Directory.GetFiles(_scratch["in/refused"]).Length)
        );
    }

    [Fact]
    public void A_name_that_comes_again_overwrites_nothing()
    {
        for (int bytes = 1; bytes <= 2; bytes++)
        {
            Arrive($"{Imei}_000001.sbd", bytes, minutesAgo: 1);
            _folders.Delivered(_folders.Arrivals().Single().File, "m1");
        }

        Assert.Equal(
            [1, 2],
            Directory.GetFiles(_scratch["in/delivered"]).Select(path => File.ReadAllBytes(path).Length).Order()
        );
    }

    [Fact]
    public void Answers_sort_in_order_and_no_more_wait_than_Iridium_would_queue()
    {
        for (byte number = 0; number < 60; number++)
        {
            _folders.Leave("m1", [number]);
        }

        Assert.Equal(
            Enumerable.Range(0, 50),
            Directory
                .GetFiles(_scratch["out"])
                .Order(StringComparer.Ordinal)
                .Select(path => (int)File.ReadAllBytes(path)[0])
        );
    }

    [Theory]
    [InlineData("m1=30023", "b", "IMEI of 15 digits")]
    [InlineData("m/1=300234010000001", "b", "cannot name a device")]
    [InlineData("m1=300234010000001", "a/", "different folders")]
    public async Task A_wrong_option_is_refused(string device, string outbox, string cause) =>
        (
            await Commands.RunAsync(
                "gateway",
                "--inbox",
                _scratch["a"],
                "--outbox",
                _scratch[outbox],
                "--mqtt",
                "127.0.0.1:1",
                "--device",
                device
            )
        ).Refused(cause);

    private void Arrive(string name, int bytes, int minutesAgo) =>
        File.SetLastWriteTimeUtc(
            _scratch.Write($"in/{name}", new byte[bytes]),
            DateTime.UtcNow.AddMinutes(-minutesAgo)
        );
}
