using ChlEdge.Ground.Station.Core;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Simulation;

/// <summary>A simulated mission, from the pack to the map that the station's stored readings give.</summary>
internal sealed record Rehearsal(
    HeldOutSea Sea,
    Scenario Scenario,
    ScenarioLayout Layout,
    Deployment Deployment,
    Delivery Delivery
)
{
    /// <summary>What ChlEdge's own decisions gave.</summary>
    public MapHistory Planned => field ??= new(Layout, Sea, Scenario, Delivery.Readings);

    /// <summary>The pack with no reading.</summary>
    public MapHistory PackAlone => field ??= new(Layout, Sea, Scenario, []);

    /// <summary>Gliders that stay at their launch, and moorings on a fixed interval.</summary>
    public MapHistory Holding => field ??= new(Layout, Sea, Scenario, Layout.HoldStation());

    /// <summary>Gliders on east-west lines, if there are any gliders.</summary>
    public MapHistory? Lawnmower =>
        Scenario.Gliders == 0 ? null : field ??= new(Layout, Sea, Scenario, Layout.MowTheLawn());

    /// <summary>The error of the calendar month's mean.</summary>
    public double ClimatologyError =>
        MapHistory.Rms(Sea.Climatology.Zip(Sea.Truth, (usual, truth) => (double)usual - truth));

    /// <summary>One glider on the track that was given, if one was.</summary>
    public MapHistory? Flown =>
        Scenario.Track is null ? null : field ??= new(Layout, Sea, Scenario, [Layout.Follow(Scenario.Track)]);

    /// <summary>The ways to run the mission, each with its name, ending with ChlEdge's.</summary>
    public IReadOnlyList<(string Name, MapHistory Maps)> Strategies
    {
        get
        {
            (string Name, MapHistory? Maps)[] ways =
            [
                (Sea.Updates.Count > 0 ? "images alone" : "pack alone", PackAlone),
                (Scenario.Gliders > 0 ? "holding station" : "fixed interval", Holding),
                ("lawnmower", Lawnmower),
                ("your track", Flown),
                ("ChlEdge", Planned),
            ];
            return [.. ways.Where(way => way.Maps is not null).Select(way => (way.Name, way.Maps!))];
        }
    }

    /// <summary>The maps of some number of lawnmower gliders, launched where ours are.</summary>
    public MapHistory Lawnmowers(int gliders)
    {
        Scenario several = Scenario with { Gliders = gliders, Moorings = 0, Launch = Layout.Starts[0] };
        var layout = new ScenarioLayout(Sea, several);
        return new(layout, Sea, several, layout.MowTheLawn());
    }

    public static Task<Rehearsal> RunAsync(
        HeldOutSea sea,
        Scenario scenario,
        ILogger log,
        CancellationToken cancel = default
    ) => RunAsync(sea, scenario, new(sea, scenario), log, cancel);

    public static async Task<Rehearsal> RunAsync(
        HeldOutSea sea,
        Scenario scenario,
        ScenarioLayout layout,
        ILogger log,
        CancellationToken cancel
    )
    {
        log.Warn(layout.WarningsAtLaunch());
        log.Inform(
            $"The pack is {layout.PackBytes.Length} bytes for {sea.Prior.Sea.Cells} cells of sea, "
                + $"from the images before {sea.Start:yyyy-MM-dd}."
        );
        if (scenario.Track is { } track)
        {
            DescribeTrack(track, sea, scenario, log);
        }

        Deployment deployment = layout.Deploy();
        Delivery delivery = await FleetRunner.RunAsync(deployment, log, cancel);
        foreach (Alert alert in delivery.Dangers)
        {
            log.Warn($"{alert.Device}, on day {(alert.Time - sea.Start).TotalDays:0.#}: {alert.Alarm.Explanation}.");
        }

        return new(sea, scenario, layout, deployment, delivery);
    }

    /// <summary>The percentage by which a last map's error is below that of climatology.</summary>
    public double Gain(MapHistory maps) => 100 * (1 - (maps.Error / Math.Max(1e-12, ClimatologyError)));

    private static void DescribeTrack(FlownTrack track, HeldOutSea sea, Scenario scenario, ILogger log)
    {
        log.Note(
            $"the track makes {track.SpeedMps:0.00} m/s over ground, "
                + $"and our glider {scenario.Vehicle.SpeedMps:0.00} through the water."
        );
        if ((sea.End - track.End).TotalDays is var days && Math.Abs(days) >= 1)
        {
            log.Warn(
                $"the track is moved {Math.Abs(days):0} days {(days > 0 ? "later" : "earlier")}, "
                    + $"to end on the clear image of {sea.End:yyyy-MM-dd}."
            );
        }
    }
}
