using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Formats;

public sealed class DownloadTests(MockErddap server) : IClassFixture<MockErddap>, IDisposable
{
    private static readonly DateTimeOffset NewYear = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("-123,22,-120,26", -122.5)]
    [InlineData("-1,22,2,26", -0.5)]
    [InlineData("179,22,-178,26", 179.5)]
    public async Task A_box_and_dates_arrive_whichever_way_the_server_counts_longitude(string box, double west)
    {
        Ran ran = await Download(
            "--preset",
            "viirs-daily",
            "--box",
            box,
            "--from",
            "2024-01-03",
            "--to",
            "2024-03-01",
            "--json"
        );

        Assert.Equal(59, ran.Json.GetProperty("images").GetInt32());
        Assert.Contains("48 of 59 images", ran.Error, StringComparison.Ordinal);
        Assert.Equal(new GeoGrid(new(22.5, west), 1, 1, 4, 3), AssertDays(2, 59).Grid);
    }

    [Fact]
    public async Task A_box_that_goes_the_long_way_round_is_questioned_before_anything_is_fetched()
    {
        Ran ran = await Download(
            "--preset",
            "viirs-daily",
            "--box",
            "53,22,50,26",
            "--from",
            "2024-01-01",
            "--to",
            "2024-01-01"
        );

        Assert.Contains(
            "357 degrees. Are west and east swapped?",
            ran.Succeeded().Error.Split('\n')[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_busy_server_a_dropped_line_and_a_sign_in_page_are_each_tried_again()
    {
        RecordedLog notes = new();
        await ErddapDownload.RunAsync(Request("flaky", retries: 3), notes);

        Assert.Equal(3, notes.Count(note => note.Contains("Trying again", StringComparison.Ordinal)));
        AssertDays(0, 100);
    }

    [Fact]
    public async Task A_second_run_fetches_only_what_is_missing()
    {
        JobException failure = await Assert.ThrowsAsync<JobException>(() =>
            ErddapDownload.RunAsync(Request("outage"), NullLogger.Instance)
        );
        Assert.Contains("503", failure.Message, StringComparison.Ordinal);
        AssertDays(0, 48);

        Downloaded rest = await ErddapDownload.RunAsync(Request("outage"), NullLogger.Instance);
        Assert.Equal((52, 48), (rest.Images, rest.AlreadyThere));
        Assert.Empty((await ErddapDownload.RunAsync(Request("outage"), NullLogger.Instance)).Files);
        AssertDays(0, 100);
        (await Download("--dataset", "outage", "--box", "50,22,53,26", "--from", "2024-01-01")).Refused("another box");
    }

    [Fact]
    public async Task Other_days_than_were_asked_for_are_not_kept()
    {
        await Assert.ThrowsAsync<JobException>(() => ErddapDownload.RunAsync(Request("snapping"), NullLogger.Instance));

        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public async Task A_silent_server_is_given_up()
    {
        ErddapRequest request = Request("silent") with
        {
            Patience = new(Retries: 0) { Silence = TimeSpan.FromSeconds(1) },
        };

        Assert.Contains(
            "nothing came",
            (
                await Assert.ThrowsAsync<JobException>(() => ErddapDownload.RunAsync(request, NullLogger.Instance))
            ).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("unknown", "10,22,13,26", "2024-01-01", "Currently unknown datasetID")]
    [InlineData("../x", "10,22,13,26", "2024-01-01", "not an ERDDAP name")]
    [InlineData("plain", "10,52,13,56", "2024-01-01", "which covers")]
    [InlineData("plain", "10,22,13,26", "2025-01-01", "It runs from 2024-01-01 to 2024-04-09")]
    public async Task A_request_that_cannot_be_met_says_why(string dataset, string box, string from, string cause) =>
        (await Download("--dataset", dataset, "--box", box, "--from", from, "--to", "2025-06-01")).Refused(cause);

    private Task<Ran> Download(params string[] options) =>
        Commands.RunAsync(["download", "--server", server.Address, "--out", _scratch.Folder, .. options]);

    private ErddapRequest Request(string dataset, int retries = 0) =>
        new(new(new(server.Address), dataset), new(10, 22, 13, 26), NewYear, NewYear.AddYears(1), _scratch.Folder)
        {
            Patience = new(retries) { FirstPause = TimeSpan.Zero },
        };

    private Archive AssertDays(int first, int count)
    {
        Archive archive = ArchiveReader.Read(new([_scratch.Folder]), new RecordedLog(Assert.Fail));
        Assert.Equal(
            Enumerable.Range(first, count).Select(day => NewYear.AddDays(day + 0.5)),
            archive.Images.Select(image => image.Time)
        );
        Assert.All(archive.Images.Index(), image => Assert.All(image.Item.Values.Index(), pixel =>
            {
                GeoPoint place = archive.Grid.Centre(pixel.Index);
                Assert.Equal(
                    first + image.Index + (place.Lat / 100) + ((place.Lon + 360) % 360 / 1e5),
                    pixel.Item,
                    5e-6
                );
            }));
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "*.partial"));
        return archive;
    }
}
