using System.CommandLine;
using System.Net;
using ChlEdge.Ground.Cli.Operating;
using ChlEdge.Ground.Simulation;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Cli.Rehearsing;

internal static class DemoCommand
{
    // The share of each image that is hidden while the glider is at sea.
    private const double Cloud = 0.95;

    public static Command Create()
    {
        Option<int> seed = Options.Number("--seed", "Chooses the ocean and the launch.", 0, int.MaxValue, 0);
        Option<string> picture = SimulateCommand.Picture("demo.png");
        var serve = new Option<bool>("--serve")
        {
            Description = "Instead, run a station with a live simulated fleet, to watch and command in a browser.",
        };
        Option<IPEndPoint> http = StationCommand.EndPoint(
            "--http",
            "With --serve, where the page listens on this machine.",
            8080
        );
        Option<double> pace = Options.Number(
            "--pace",
            "With --serve, the simulated seconds in a real one.",
            1.0,
            100_000,
            1200
        );
        var command = new Command(
            "demo",
            "Watch a simulated glider map a synthetic sea that moves under cloud. It needs no files."
        )
        {
            seed,
            picture,
            serve,
            http,
            pace,
        };
        return command.RunsAsync(
            async (parsed, cancel) =>
            {
                if (parsed.GetValue(serve))
                {
                    return await ServeAsync(
                        parsed.GetRequiredValue(http),
                        (ulong)parsed.GetValue(seed),
                        parsed.GetValue(pace),
                        parsed.Log(),
                        cancel
                    );
                }

                var scenario = new Scenario { Seed = (ulong)parsed.GetValue(seed) };
                parsed.Log().Inform("Making two months of synthetic daily images, and packs from them.");
                var source = new SeaSource(SyntheticSea.Daily(scenario.Seed)) { Cloud = Cloud };
                HeldOutSea sea = source.HoldOut(scenario.Days, near: null, moving: true, parsed.Log(), cancel);
                Rehearsal run = await Rehearsal.RunAsync(sea, scenario, parsed.Log(), cancel);
                if (TerminalFilm.CanPlay)
                {
                    await TerminalFilm.PlayAsync(run, parsed.InvocationConfiguration.Error, cancel);
                }

                return SimulateCommand.Report(run, isSynthetic: true, parsed.GetRequiredValue(picture));
            }
        );
    }

    private static async Task<(object Data, string Text)> ServeAsync(
        IPEndPoint http,
        ulong seed,
        double pace,
        ILogger log,
        CancellationToken cancel
    )
    {
        if (!IPAddress.IsLoopback(http.Address))
        {
            throw new InputException(
                "the demo has no sign-in, so it listens on this machine alone. Give --http 127.0.0.1:PORT."
            );
        }

        log.Inform("Making five years of synthetic satellite images, and a pack from them.");
        await using LiveFleet fleet = await LiveFleet.StartAsync(new(http), seed, log, cancel);
        log.Inform($"Open {fleet.Url} in a browser. Ctrl-C stops the demo.");
        try
        {
            await fleet.SailAsync(pace, headStart: TimeSpan.FromDays(6), cancel);
            log.Inform("The mission is over, and the page stays open.");
            await Task.Delay(Timeout.Infinite, cancel);
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            // This is how it ends.
        }

        int readings = fleet.Station.Devices().Sum(device => device.Readings);
        return (new { ReadingsStored = readings }, $"The fleet sent {readings} readings. Nothing was kept.");
    }
}
