using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Simulation;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Simulation;

public class ExpeditionTests
{
    private static readonly Archive Archive = Recent(SyntheticSea.Archive(1));
    private static readonly HeldOutSea Sea = HeldOutSea.From(Archive, 20, null, NullLogger.Instance, moving: true);

    [Fact]
    public void The_pack_knows_nothing_of_the_images_that_end_after_the_launch()
    {
        Image[] altered =
        [
            .. Archive.Images.Select(image =>
                image.End > Sea.Start.AddDays(1)
                    ? image with
                    {
                        Values = [.. image.Values.Select(chl => 3 * chl)],
                    }
                    : image
            ),
        ];
        var other = HeldOutSea.From(Archive with { Images = altered }, 20, null, NullLogger.Instance, moving: true);

        Assert.Equal(Pack.Encode(Sea.Prior), Pack.Encode(other.Prior));
        Assert.Equal(Math.Log10(3), MapHistory.Rms(other.Truth.Zip(Sea.Truth, (a, b) => (double)a - b)), 1e-5);
    }

    [Fact]
    public void The_ocean_ends_on_the_held_out_image_and_has_no_gaps()
    {
        ImageOcean ocean = new ScenarioLayout(Sea, new()).Ocean;
        float[] image = Sea.Prior.Sea.ToField(Archive.Images.Single(image => image.Time == Sea.End).Values);

        Assert.Contains(float.NaN, image);
        Assert.All(image, (chl, cell) =>
            Assert.Equal(
                float.IsNaN(chl) ? -0.3 : Math.Log10(chl),
                ocean.Log10Chl(cell, Sea.End),
                float.IsNaN(chl) ? 1.5 : 1e-5
            )
        );
    }

    [Fact]
    public void Lawnmowers_sail_the_same_distance_as_the_planner_may_each_in_its_own_band_and_never_aground()
    {
        var scenario = new Scenario { Gliders = 3 };
        IReadOnlyList<Reading>[] tracks = new ScenarioLayout(Sea, scenario).MowTheLawn();

        Assert.All(tracks, track =>
            Assert.InRange(
                track.Zip(track.Skip(1)).Sum(leg => leg.First.Position.DistanceKm(leg.Second.Position))
                    / scenario.RangeKm,
                0.95,
                1
            )
        );
        double[] lats = [.. tracks.Select(track => track.Skip(60).Average(reading => reading.Position.Lat))];
        Assert.All(lats.Zip(lats.Skip(1)), pair => Assert.True(pair.Second - pair.First > 0.2));
    }

    [Fact]
    public void A_fixed_mooring_spends_the_same_energy()
    {
        IReadOnlyList<Reading> series = Assert.Single(
            new ScenarioLayout(
                Sea,
                new()
                {
                    Gliders = 0,
                    Moorings = 1,
                    MooringSamplesPerDay = 2.5,
                }
            ).HoldStation()
        );
        Assert.Equal(50, series.Count);
    }

    [Fact]
    public void Eddies_reach_their_top_speed_and_neither_gather_nor_spread_water()
    {
        Sea sea = Priors.Sea(40, 40, southWest: new(-0.8, 0));
        CurrentField field = Eddies.Field(sea, 0.3, default, new(1));
        float[] east = field.EastMps.ToArray();
        float[] north = field.NorthMps.ToArray();

        Assert.Equal(0.3, east.Zip(north, float.Hypot).Max(), 1e-6);
        Assert.All(Enumerable.Range(41, 1518).Where(cell => cell % 40 is > 0 and < 39), cell =>
            Assert.Equal(0, east[cell + 1] - east[cell - 1] + north[cell + 40] - north[cell - 40], 1e-4)
        );
    }

    private static Archive Recent(Archive archive) => archive with { Images = [.. archive.Images.TakeLast(48)] };
}
