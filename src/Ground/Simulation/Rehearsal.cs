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

    /// <summary>The ways to run the mission, each with its name, ending with ChlEdge's.</summary>
    public IReadOnlyList<(string Name, MapHistory Maps)> Strategies =>
        Lawnmower is { } lawnmower
            ? [("pack alone", PackAlone), ("holding station", Holding), ("lawnmower", lawnmower), ("ChlEdge", Planned)]
            : [("pack alone", PackAlone), ("fixed interval", Holding), ("ChlEdge", Planned)];

    public static async Task<Rehearsal> RunAsync(
        HeldOutSea sea,
        Scenario scenario,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        var layout = new ScenarioLayout(sea, scenario);
        log.Inform(
            $"The pack is {layout.PackBytes.Length} bytes for {sea.Prior.Sea.Cells} cells of sea, "
                + $"from the images before {sea.Start:yyyy-MM-dd}."
        );
        Deployment deployment = layout.Deploy();
        return new(sea, scenario, layout, deployment, await FleetRunner.RunAsync(deployment, log, cancel));
    }

    /// <summary>The percentage by which a last map's error is below that of climatology.</summary>
    public double Gain(MapHistory maps) => 100 * (1 - (maps.Error / Math.Max(1e-12, ClimatologyError)));
}
