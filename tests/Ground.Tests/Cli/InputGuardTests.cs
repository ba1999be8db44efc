using ChlEdge.Ground.Tests.Science.Statistics;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class InputGuardTests
{
    [Theory]
    [InlineData("fill @images/a.nc --out @images/a.nc")]
    [InlineData("fill @images --out @images/../images/a.nc")]
    [InlineData("regions @images/*.nc --out @images/a.nc")]
    [InlineData("merge @images --insitu @ship.csv --out @images/a.nc")]
    [InlineData("matchup @images --insitu @ship.csv --out @ship.csv")]
    [InlineData("site @images --count 1 --existing 20.1,60.1 --existing @ship.csv --out @ship.csv")]
    [InlineData("forecast @images --covariate chl=@ship.csv --out @ship.csv")]
    [InlineData("forecast @images --covariate chl=@sh*.csv --out @ship.csv")]
    [InlineData("pack @images --currents @ship.csv --out @ship.csv")]
    public async Task A_result_never_replaces_a_file_that_it_is_made_from(string line)
    {
        using var scratch = new Scratch();
        new SyntheticSea(10, 12, 24).Make().Archive.Save(scratch["images/a.nc"]);
        scratch.Write("ship.csv", "time,lat,lon,chl\n2010-03-05,20.2,60.2,0.5\n");
        string[] arguments =
        [
            .. line.Split(' ').Select(word => word.Replace("@", scratch.Folder + "/", StringComparison.Ordinal)),
        ];
        byte[] before = File.ReadAllBytes(arguments[^1]);

        (await Commands.RunAsync(arguments)).Refused("would overwrite");

        Assert.Equal(before, File.ReadAllBytes(arguments[^1]));
    }
}
