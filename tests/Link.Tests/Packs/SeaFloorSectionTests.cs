using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Tests.Packs;

public class SeaFloorSectionTests
{
    [Fact]
    public void Coding_makes_water_only_shallower_and_keeps_the_unknown_unknown() => Seeded.Check(40, random =>
        {
            Sea sea = Priors.Sea(1 + random.Next(12), 1 + random.Next(12));
            float[] depthM =
            [
                .. Enumerable
                    .Range(0, sea.Grid.Pixels)
                    .Select(_ => random.Next(8) == 0 ? float.NaN : MathF.Pow(9000, (float)random.NextDouble()) - 1),
            ];

            float[] read = Pack.Decode(Pack.Encode(Priors.Plain(sea).WithSeaFloor(new(sea.Grid, depthM))))
                .SeaFloor!.DepthM.ToArray();

            Assert.Equal(depthM.Select(float.IsNaN), read.Select(float.IsNaN));
            Assert.All(depthM.Zip(read).Where(pair => !float.IsNaN(pair.First)), pair =>
                Assert.InRange(pair.Second, (pair.First / 1.5f) - 2, pair.First)
            );
        });

    [Fact]
    public void A_chart_is_sent_once_even_when_the_sea_changes()
    {
        var random = new Random(1);
        Sea sea = Priors.Sea(30, 30);
        var floor = new SeaFloor(sea.Grid, Enumerable.Range(0, 900).Select(_ => (float)random.Next(200)).ToArray());
        byte[] first = Pack.Encode(Priors.Plain(sea).WithSeaFloor(floor));
        Prior later = Priors.Random(Priors.Sea(30, 30, (row, column) => row + column > 3), new(2));
        byte[] second = Pack.Encode(later.WithSeaFloorOf(Pack.Decode(first)));

        byte[] patch = PackPatch.Make(second, first);

        Assert.Equal(second, PackPatch.Apply(patch, first));
        Assert.InRange(patch.Length - PackPatch.Make(Pack.Encode(later), first).Length, 1, 4);
        Assert.InRange(second.Length - Pack.Encode(later).Length, 200, 900);
    }
}
