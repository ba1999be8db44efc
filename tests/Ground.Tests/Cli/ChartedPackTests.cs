using System.Globalization;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class ChartedPackTests : IDisposable
{
    // scipy interpolates the real chart along every leg.
    private const string Shallowest = """
        import sys, numpy, netCDF4, scipy.interpolate
        chart = netCDF4.Dataset(sys.argv[1])
        height = scipy.interpolate.RegularGridInterpolator((chart["lat"][:], chart["lon"][:]), chart["elevation"][:].astype(float))
        route = numpy.vstack([[27.0, -83.6], numpy.loadtxt(sys.argv[2], delimiter=",", skiprows=1)])
        print(-height(numpy.linspace(route[:-1], route[1:], 300).reshape(-1, 2)).max())
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SharedDataFact]
    public async Task On_the_Florida_shelf_a_chart_costs_little_and_keeps_a_route_in_deep_water()
    {
        string chart = Repository.Data("depth/florida.nc");
        string[] pack = ["pack", Repository.Data("florida"), "--from", "2026-08-01", "--out"];
        (await Commands.RunAsync([.. pack, _scratch["bare.chlpack"]])).Succeeded();
        (await Commands.RunAsync([.. pack, _scratch["charted.chlpack"], "--depth", chart])).Succeeded();
        Assert.InRange(
            new FileInfo(_scratch["charted.chlpack"]).Length - new FileInfo(_scratch["bare.chlpack"]).Length,
            100,
            1500
        );

        // An update keeps the chart without being given it again.
        (
            await Commands.RunAsync([.. pack, _scratch["next.chlpack"], "--update", _scratch["charted.chlpack"]])
        ).Succeeded();

        Assert.Equal(Shell.Success, await ReplayAsync("next.chlpack"));
        Assert.InRange(LeastDepthM(), 0, 29);

        // The recovery point lies in under 45 m, so the chart must not close water that is deep enough either.
        Assert.Equal(
            Shell.Success,
            await ReplayAsync("next.chlpack", "--min-depth", "30", "--recovery", "27.0,-83.15")
        );
        Assert.InRange(LeastDepthM(), 30, 45);
        Assert.Equal(Shell.BadInput, await ReplayAsync("bare.chlpack", "--min-depth", "30"));

        double LeastDepthM() =>
            double.Parse(Tool.Python(Shallowest, chart, _scratch["out/waypoints.csv"]), CultureInfo.InvariantCulture);
    }

    private Task<int> ReplayAsync(string pack, params string[] limits)
    {
        string readings = _scratch.Write("readings.csv", "time,lat,lon,chl\n2026-08-01T06:00Z,27.0,-83.6,0.3\n");
        string[] arguments =
        [
            "replay",
            "--pack",
            _scratch[pack],
            "--readings",
            readings,
            "--out",
            _scratch["out"],
            "--plan-km",
            "500",
            .. limits,
        ];
        return Shell.RunAsync(Device.Program.Commands(), arguments, TextWriter.Null, TextWriter.Null);
    }
}
