using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Ground.Simulation;
using ChlEdge.Link.Packs;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Simulation;

public class FleetTests
{
    [Fact]
    public async Task Every_reading_arrives_once_through_loss_and_power_cuts()
    {
        Deployment deployment = Deploy(days: 5) with { PowerCuts = 25 };
        Delivery delivery = await FleetRunner.RunAsync(deployment, NullLogger.Instance, default);

        Assert.Equal(
            deployment.Members.Select(member => member.Platform.ReadingsTaken),
            delivery.Readings.Select(readings => readings.Count)
        );
        Assert.Equal(5 * 6, delivery.Readings[0].Count);
        Assert.Equal(0, delivery.Duplicates);
        Assert.True(delivery.Readings[0][0].Position.DistanceKm(delivery.Readings[0][5].Position) > 2);
    }

    [Fact]
    public async Task A_seed_gives_the_same_mission_again()
    {
        Delivery first = await FleetRunner.RunAsync(Deploy(days: 2), NullLogger.Instance, default),
            again = await FleetRunner.RunAsync(Deploy(days: 2), NullLogger.Instance, default);

        Assert.Equal(first.Readings, again.Readings);
        Assert.Equal((first.UplinkBytes, first.DownlinkBytes), (again.UplinkBytes, again.DownlinkBytes));
    }

    [Fact]
    public async Task A_link_that_loses_everything_still_ends()
    {
        Deployment deployment = Deploy(days: 0.5) with { Loss = 1 };

        Assert.Empty(
            (
                await FleetRunner.RunAsync(
                    deployment with
                    {
                        Members = [deployment.Members[2]],
                    },
                    NullLogger.Instance,
                    default
                )
            ).Readings[0]
        );
    }

    private static Deployment Deploy(double days)
    {
        var clock = new SimulatedClock(Priors.Start);
        DateTimeOffset until = Priors.Start.AddDays(days);
        MissionSettings glider =
                new()
                {
                    Vehicle = new() { Work = 200, HorizonKm = 100 },
                },
            mooring = new() { Mooring = new((int)(8 * days), until) };
        DeployedPlatform[] members =
        [
            Launch("a", glider, 0.25, 1),
            Launch("b", glider, 0.25, 2),
            Launch("m", mooring, 0, 3),
        ];
        return new(Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(1))), members, clock, until)
        {
            Loss = 0.3,
            Seed = 7,
        };

        DeployedPlatform Launch(string name, MissionSettings settings, double speedMps, ulong seed) =>
            new(name, settings, new(new WavyOcean(), clock, new(20.4, 60.4), speedMps, seed));
    }
}
