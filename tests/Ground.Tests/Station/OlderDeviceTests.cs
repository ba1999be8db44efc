using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>The device of the first release is played by the messages that it sent, as they are stored.</summary>
public sealed class OlderDeviceTests : IDisposable
{
    private static readonly DeviceKey Key = new([.. Enumerable.Range(0, DeviceKey.Bytes).Select(value => (byte)value)]);
    private static readonly byte[] DailyPack = Pack.Encode(Priors.Daily(Priors.Sea(20, 20), new(1)));

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_is_sent_version_1_whether_or_not_it_had_reported_when_the_pack_was_queued(bool hadReported)
    {
        _bench.Station.Enrol("old", Key);
        if (hadReported)
        {
            ReportAsTheFirstRelease();
        }

        _bench.Station.SendPack("old", DailyPack, "tester");
        ReportAsTheFirstRelease();

        IssuedCommand waiting = Assert.Single(_bench.Station.Commands("old"), command => command.IsPending);
        Assert.Equal(Pack.AsVersion1(DailyPack), _bench.Station.PackBytes(waiting.PackId));
    }

    [Fact]
    public async Task A_device_of_today_is_sent_version_2_and_resumes_with_it()
    {
        Board board = _bench.Add();
        await board.WakeAsync();

        _bench.Station.SendPack("a", DailyPack, "tester");
        await board.WakeAsync(3);
        board.Reboot();

        Assert.Equal(Pack.Id(DailyPack), board.Loop.Status().PackId);
        Assert.Equal(3, board.Loop.Mission!.Estimator.Belief.Prior.Views.Count);
    }

    private void ReportAsTheFirstRelease()
    {
        byte[] first = File.ReadLines(Repository.At("tests/Ground.Tests/Station/Stored/v1/up.hex"))
            .Select(Convert.FromHexString)
            .First(bytes => UpMessage.Open(bytes, Key).Parts.OfType<Status>().Any());
        _bench.Station.Receive(new Publication(Topics.Up("old"), first));
    }
}
