using System.IO.Hashing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Tests.Packs;

public class PackVersion2Tests
{
    private static readonly Prior Daily = Priors.Daily(Priors.Sea(20, 24), new(1));
    private static readonly byte[] DailyPack = Pack.Encode(Daily);

    [Fact]
    public void Layers_and_clouds_come_back_and_fields_well_within_their_uncertainty() => Seeded.Check(15, random =>
        {
            Sea sea = Priors.Sea(1 + random.Next(30), 1 + random.Next(30), (row, column) =>
                row + column == 0 || random.Next(8) > 0
            );
            Prior sent = Priors.Daily(sea, random, views: random.Next(6));

            Prior received = Pack.Decode(Pack.Encode(sent));

            Assert.Equal(sent.TimeScales!.Fast.DecayDays, received.TimeScales!.Fast.DecayDays, 1e-5);
            Assert.Equal(sent.TimeScales.Slow.Variance, received.TimeScales.Slow.Variance, 1e-5);
            Assert.Equal(sent.TimeScales.Slow.Sizes[1].Share, received.TimeScales.Slow.Sizes[1].Share, 1e-4);
            Assert.Equal(sent.TimeScales.Slow.Sizes[1].KmPerLog10, received.TimeScales.Slow.Sizes[1].KmPerLog10, 1e-4);
            Assert.Equal(sent.Views.Select(view => view.Time), received.Views.Select(view => view.Time));
            Assert.Equal(sent.Views.Select(view => view.IsClear), received.Views.Select(view => view.IsClear));
            Assert.All(sent.Outlooks.Zip(received.Outlooks), pair =>
                Assert.InRange(Rms(pair.First.Log10, pair.Second.Log10), 0, 0.15 / 3)
            );
            Assert.All(sent.Views.Zip(received.Views), pair =>
                Assert.InRange(Rms(pair.First.Log10, pair.Second.Log10), 0, 0.15 / 2)
            );
        });

    [Fact]
    public void A_prior_with_one_pace_is_still_written_as_version_1() =>
        Assert.Equal((1, 2), (Pack.Encode(Priors.Plain(Daily.Sea))[4], DailyPack[4]));

    [Fact]
    public void As_version_1_it_keeps_its_forecast_and_its_residual()
    {
        byte[] older = Pack.AsVersion1(DailyPack);

        Prior prior = Pack.Decode(older);
        Assert.Equal(1, older[4]);
        Assert.Null(prior.TimeScales);
        Assert.Equal(Pack.Decode(DailyPack).Residual.SdLog10.ToArray(), prior.Residual.SdLog10.ToArray());
        Assert.All(Daily.Outlooks.Zip(prior.Outlooks), pair =>
            Assert.InRange(Rms(pair.First.Log10, pair.Second.Log10), 0, 0.15 / 3)
        );
    }

    [Fact]
    public void A_section_of_an_unknown_kind_is_passed_over_and_sent_only_once()
    {
        byte[] unknown = [200, .. new byte[500]];
        byte[][] sections = Pack.Split(DailyPack);
        byte[] first = Pack.Join([.. sections[..4], unknown]);
        byte[] second = Pack.Join([.. sections, unknown]);

        byte[] patch = PackPatch.Make(second, first);

        Assert.Equal(Daily.Views.Count, Pack.Decode(second).Views.Count);
        Assert.InRange(patch.Length, sections[4].Length, sections[4].Length + 16);
        Assert.Equal(second, PackPatch.Apply(patch, first));
    }

    [Fact]
    public void A_patch_leads_from_either_version_to_the_other()
    {
        byte[] older = Pack.AsVersion1(DailyPack);

        Assert.Equal(DailyPack, PackPatch.Apply(PackPatch.Make(DailyPack, older), older));
        Assert.Equal(older, PackPatch.Apply(PackPatch.Make(older, DailyPack), DailyPack));
    }

    [Fact]
    public void Nonsense_behind_a_right_checksum_is_refused_or_read_but_is_never_a_fault()
    {
        byte[] small = Pack.Encode(Priors.Daily(Priors.Sea(6, 7), new(1)));
        int refused = 0;

        // The grid's size is left alone, since a large one is slow and tells nothing new.
        for (int bit = 8 * 44; bit < 8 * (small.Length - 4); bit++)
        {
            byte[] body = small[..^4];
            body[bit / 8] ^= (byte)(1 << (bit % 8));
            if (Record.Exception(() => Pack.Decode([.. body, .. Crc32.Hash(body)])) is { } error)
            {
                Assert.IsType<InvalidDataException>(error);
                refused++;
            }
        }

        Assert.NotEqual(0, refused);
    }

    private static double Rms(ReadOnlyMemory<float> a, ReadOnlyMemory<float> b) =>
        Math.Sqrt(a.ToArray().Zip(b.ToArray(), (x, y) => Math.Pow(x - y, 2)).Average());
}
