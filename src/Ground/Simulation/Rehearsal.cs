using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Simulation;

/// <summary>A simulated mission, from the pack to the map that the station's stored readings give.</summary>
internal sealed record Rehearsal(
    HeldOutSea Sea,
    Scenario Scenario,
    ScenarioLayout Expedition,
    Deployment Deployment,
    Delivery Delivery
)
{
    /// <summary>What ChlEdge's own decisions gave.</summary>
    public MapHistory Planned => field ??= new(Expedition, Sea, Scenario, Delivery.Readings);

    /// <summary>The pack with no reading.</summary>
    public MapHistory PackAlone => field ??= new(Expedition, Sea, Scenario, []);

    /// <summary>Gliders that stay at their launch, and moorings on a fixed interval.</summary>
    public MapHistory Holding => field ??= new(Expedition, Sea, Scenario, Expedition.HoldStation());

    /// <summary>Gliders on east-west lines, if there are any gliders.</summary>
    public MapHistory? Lawnmower =>
        Scenario.Gliders == 0 ? null : field ??= new(Expedition, Sea, Scenario, Expedition.MowTheLawn());

    /// <summary>The error of the calendar month's mean.</summary>
    public double ClimatologyError =>
        MapHistory.Rms(Sea.Climatology.Zip(Sea.Truth, (usual, truth) => (double)usual - truth));

    /// <summary>The ways to run the mission, each with its name, ending with ChlEdge's.</summary>
    public IReadOnlyList<(string Name, MapHistory Mapping)> Strategies =>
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
        var expedition = new ScenarioLayout(sea, scenario);
        log.Inform(
            $"The pack is {expedition.PackBytes.Length} bytes for {sea.Prior.Sea.Cells} cells of sea, from the images before {sea.Start:yyyy-MM-dd}."
        );
        Deployment deployment = expedition.Deploy();
        return new(sea, scenario, expedition, deployment, await FleetRunner.RunAsync(deployment, log, cancel));
    }

    /// <summary>The percentage by which a last map's error is below that of climatology.</summary>
    public double Gain(MapHistory mapping) => 100 * (1 - (mapping.Error / Math.Max(1e-12, ClimatologyError)));
}
