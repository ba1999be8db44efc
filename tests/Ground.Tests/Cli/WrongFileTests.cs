using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Tests.Science.Statistics;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class WrongFileTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Archive _archive = new SyntheticSea(10, 12, 24).Make().Archive;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_pack_given_in_place_of_images_is_called_a_pack()
    {
        (
            await Commands.RunAsync(
                "pack",
                _archive.Save(_scratch["a.nc"]),
                "--from",
                "2012-01-01",
                "--out",
                _scratch["a.chlpack"]
            )
        ).Succeeded();

        (await Commands.RunAsync("inspect", _scratch["a.chlpack"])).Refused("is a pack");
        (await Commands.RunAsync("fill", _scratch["a.chlpack"], "--out", _scratch["b.nc"])).Refused("is a pack");
    }

    [Fact]
    public async Task Inspect_says_once_that_a_box_misses_every_file()
    {
        Ran ran = await Commands.RunAsync(
            "inspect",
            _archive.Save(_scratch["a.nc"]),
            _archive.Save(_scratch["b.nc"]),
            "--box",
            "20,60,21,61"
        );

        ran.Refused("The order is west,south,east,north.");
        Assert.StartsWith("error: ", ran.Error, StringComparison.Ordinal);
    }
}
