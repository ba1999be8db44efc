using System.Diagnostics;

namespace ChlEdge.Compatibility.Tests;

public sealed class ScienceOutputTests : IDisposable
{
    private readonly Recorder _recorder = new();

    public void Dispose() => _recorder.Dispose();

    [Fact]
    public async Task Commands_on_files_keep_their_keys_and_headers()
    {
        _recorder.Scratch.Write("route.csv", "lat,lon\n20.1,60.1\n20.2,60.3\n");

        await _recorder.RunAsync("chledge pack @sea.csv --from 2025-01-01 --out @out/sea.chlpack");
        await _recorder.RunAsync("chledge fill @sea.csv --out @filled.nc");
        await _recorder.RunAsync("chledge inspect @filled.nc");
        await _recorder.RunAsync("chledge inspect @faulty.csv");
        await _recorder.RunAsync("chledge inspect @filled.nc @faulty.csv");
        await _recorder.RunAsync("chledge waypoints @route.csv --out @out/route.geojson");

        string script = Directory.GetFiles(Repository.At("tests"), "mock_erddap.py", SearchOption.AllDirectories)[0];
        using Process server = Tool.Start("/usr/bin/python3", script);
        try
        {
            string? port = await server.StandardOutput.ReadLineAsync();
            Assert.NotNull(port);
            await _recorder.RunAsync(
                $"chledge download --server http://127.0.0.1:{port}/erddap/ --dataset plain --box 50,22,53,26"
                    + " --from 2024-01-01 --to 2024-01-02 --out @downloads"
            );
        }
        finally
        {
            server.StandardInput.Close();
        }

        _recorder.Surface.AssertKeeps("output-files.txt");
    }

    [Fact]
    public async Task Statistics_keep_their_keys_and_headers()
    {
        _recorder.Scratch.Write("sst.csv", File.ReadAllText(_recorder.Scratch["sea.csv"]).Replace("chl", "sst"));

        await _recorder.RunAsync("chledge fill @sea.csv --out @out/filled.csv");
        await _recorder.RunAsync("chledge fill @sst.csv --var sst --out @out/sst.csv");
        await _recorder.RunAsync("chledge regions @sst.csv --var sst --count 2 --out @out/sst.csv");
        await _recorder.RunAsync("chledge fill @sea.csv --method dineof --out @out/dineof.csv");
        await _recorder.RunAsync("chledge covariance @sea.csv");
        await _recorder.RunAsync(
            "chledge forecast @sea.csv --test-from 2024-07-01 --region-count 2 --out @out/next.csv"
        );
        await _recorder.RunAsync("chledge explore @sea.csv --out @out/report.html");
        await _recorder.RunAsync("chledge regions @sea.csv --count 2 --out @out/regions.csv");
        await _recorder.RunAsync("chledge regions @sea.csv --out @chosen.nc");
        await _recorder.RunAsync("chledge regions @sea.csv --method mixture --criterion silhouette --out @chosen.nc");
        await _recorder.RunAsync(
            "chledge column @sea.csv --count 2 --members 5 --em-rounds 1 --step-hours 24"
                + " --insitu @ship.csv --keep-daylight --out @out"
        );

        // These depend on which model wins, and "models" has the parameters of them all.
        _recorder.Surface.Omit("$.chosen.parameters.");
        _recorder.Surface.AssertKeeps("output-statistics.txt");
    }

    [Fact]
    public async Task Calibration_keeps_its_keys_and_headers()
    {
        const string Pairs = "@sea.csv --insitu @ship.csv";
        Directory.CreateDirectory(_recorder.Scratch["incoming"]);
        (await Programs.RunAsync(_recorder.Scratch, "chledge fill @sea.csv --out @incoming/sea.nc")).Succeeded();
        _recorder.Scratch.Write(
            "sites.toml",
            """
            images = "incoming"

            [site.buoy]
            position = [20.2, 60.2]
            size_km = 40
            insitu = "ship.csv"
            """
        );

        await _recorder.RunAsync($"chledge matchup {Pairs} --out @out/pairs.csv");
        await _recorder.RunAsync("chledge matchup @sea.csv --insitu @faulty.csv --max-cloud 99 --out @faults.csv");
        await _recorder.RunAsync($"chledge merge {Pairs} --out @out/series.csv");
        await _recorder.RunAsync($"chledge merge {Pairs} --covariance image --out @out/image.csv");
        await _recorder.RunAsync($"chledge blend {Pairs} --validate --repeats 2 --out @out/blended.csv");
        await _recorder.RunAsync($"chledge blend {Pairs} --method ridge --in-time --knots 10 --out @blended.nc");
        await _recorder.RunAsync("chledge site @sea.csv --count 2 --test-from 2024-01-01 --out @out/sites.csv");
        await _recorder.RunAsync("chledge site assess @sea.csv --at 20.2,60.2 --out @out/rating.csv");
        await _recorder.RunAsync("chledge calval @sites.toml");
        _recorder.Surface.AddFiles("chledge calval", _recorder.Scratch["calval"]);

        // The ledger lists files under their own names.
        _recorder.Surface.Omit("sea.nc");
        _recorder.Surface.AssertKeeps("output-calibration.txt");
    }
}
