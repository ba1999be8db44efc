using System.Text.Json;
using SkiaSharp;

namespace ChlEdge.Ground.Tests.Simulation;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SharedDataFact]
    public async Task On_real_images_a_glider_beats_holding_station_and_its_picture_is_drawn()
    {
        JsonElement result = (
            await Commands.RunAsync(
                "simulate",
                Repository.Data("oman"),
                "--box",
                "57,23.3,59.5,25.5",
                "--out",
                _scratch["map.png"],
                "--json"
            )
        ).Json;

        Assert.True(Number("gain") > Number("hold_gain"), result.ToString());
        Assert.Equal(
            (120, 120, 0, 0),
            (Number("readings_taken"), Number("readings_stored"), Number("duplicates"), Number("hours_aground"))
        );
        using var picture = SKBitmap.Decode(_scratch["map.png"]);
        Assert.InRange(picture.Pixels.Distinct().Count(), 500, int.MaxValue);

        double Number(string key) => result.GetProperty(key).GetDouble();
    }

    [Fact]
    public async Task A_fleet_on_a_bad_link_with_power_cuts_loses_no_reading()
    {
        string[] options =
        [
            "--moving",
            "--days",
            "4",
            "--gliders",
            "2",
            "--moorings",
            "1",
            "--loss",
            "0.3",
            "--power-cuts",
            "10",
            "--eddies",
            "0.2",
            "--work",
            "500",
        ];
        JsonElement result = (
            await Commands.RunAsync(["simulate", .. options, "--out", _scratch["map.png"], "--json"])
        ).Json;

        Assert.Equal("synthetic", result.GetProperty("ocean").GetString());
        Assert.InRange(result.GetProperty("readings_taken").GetInt32(), 66, 80);
        Assert.Equal(
            (result.GetProperty("readings_taken").GetInt32(), 0),
            (result.GetProperty("readings_stored").GetInt32(), result.GetProperty("duplicates").GetInt32())
        );
    }

    [SharedDataFact]
    public async Task A_comparison_sets_each_ability_against_its_absence()
    {
        string[] options = ["--box", "58,24,58.8,24.8", "--days", "3", "--work", "200", "--compare", "1", "--json"];
        JsonElement[] contests =
        [
            .. (await Commands.RunAsync(["simulate", Repository.Data("oman"), .. options]))
                .Json.GetProperty("contests")
                .EnumerateArray(),
        ];

        Assert.Equal(9, contests.Length);
        Assert.All(contests.Select(contest => contest.GetProperty("throughout")), errors =>
            Assert.NotEqual(errors.GetProperty("rmse").GetDouble(), errors.GetProperty("rmse_without").GetDouble())
        );
    }

    [Theory]
    [InlineData("nothing to simulate", "--gliders", "0")]
    [InlineData("--loss", "--loss", "30")]
    [InlineData("does not end in .png", "--out", "map.pdf")]
    [InlineData("none were given", "--box", "57,23,59,25")]
    [InlineData("absent.nc", "absent.nc")]
    public async Task Bad_input_gets_one_line(string cause, params string[] options) =>
        (await Commands.RunAsync(["simulate", .. options])).Refused(cause);
}
