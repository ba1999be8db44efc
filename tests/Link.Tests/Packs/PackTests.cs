using System.IO.Hashing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Tests.Packs;

public class PackTests
{
    private static readonly byte[] Small = Pack.Encode(Priors.Random(Priors.Sea(6, 7), new Random(1)));

    [Fact]
    public void A_prior_comes_back_with_its_exact_sea_and_its_fields_well_within_their_uncertainty() =>
        Seeded.Check(30, random =>
        {
            Sea sea = Priors.Sea(
                1 + random.Next(40),
                1 + random.Next(40),
                (row, column) => row + column == 0 || random.Next(8) > 0,
                new(random.Between(-70, 70), random.Between(170, 180))
            );
            CurrentField? currents =
                random.Next(2) == 0 ? new(Priors.Wave(sea, random, 0, 0.4), Priors.Wave(sea, random, 0.1, 0.2)) : null;
            Prior sent = Priors.Random(sea, random, random.Next(6), currents);

            Prior received = Pack.Decode(Pack.Encode(sent));

            Assert.Equal(
                (sea.Grid, sent.ValidFrom, sent.ValidUntil, sent.Modes.Count),
                (received.Sea.Grid, received.ValidFrom, received.ValidUntil, received.Modes.Count)
            );
            Assert.Equal(
                Enumerable.Range(0, sea.Cells).Select(sea.Centre),
                Enumerable.Range(0, received.Sea.Cells).Select(received.Sea.Centre)
            );
            Assert.Equal(sent.Residual.RangeKm, received.Residual.RangeKm, 1e-4);
            Assert.Equal(
                sent.Outlooks.Select(outlook => outlook.Time),
                received.Outlooks.Select(outlook => outlook.Time)
            );
            Assert.All(sent.Outlooks.Zip(received.Outlooks), pair =>
                Assert.InRange(Rms(pair.First.Log10, pair.Second.Log10), 0, 0.15 / 3)
            );
            Assert.All(sent.Modes.Zip(received.Modes), pair =>
                Assert.InRange(Rms(pair.First.Log10, pair.Second.Log10), 0, 0.15 / 8)
            );
            Assert.InRange(Rms(sent.Residual.SdLog10, received.Residual.SdLog10), 0, 0.15 / 8);
            Assert.Equal(currents is null, received.Currents is null);
            Assert.InRange(Rms(currents?.NorthMps ?? default, received.Currents?.NorthMps ?? default), 0, 0.015);
        });

    [Fact]
    public void Every_flipped_bit_and_every_cut_is_refused()
    {
        for (int bit = 0; bit < 8 * Small.Length; bit++)
        {
            byte[] damaged = [.. Small];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => Pack.Decode(damaged));
            Assert.Throws<InvalidDataException>(() => Pack.Decode(Small.AsSpan(0, bit / 8)));
        }
    }

    [Fact]
    public void A_later_version_asks_for_an_update()
    {
        byte[] body = Small[..^4];
        body[4] = 3;
        Assert.Contains(
            "version 3",
            Assert.Throws<InvalidDataException>(() => Pack.Decode([.. body, .. Crc32.Hash(body)])).Message,
            StringComparison.Ordinal
        );
    }

    private static double Rms(ReadOnlyMemory<float> a, ReadOnlyMemory<float> b) =>
        Math.Sqrt(a.ToArray().Zip(b.ToArray(), (x, y) => Math.Pow(x - y, 2)).DefaultIfEmpty().Average());
}
