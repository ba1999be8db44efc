using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Quality;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Tests.Messages;

public class MessageTests
{
    [Fact]
    public void Every_part_comes_back_as_it_was_sent()
    {
        UpMessage up = UpMessage.Open(
            new UpMessage(0xABCDEF123456, 40_000, Samples.Up) { IsPrompt = true, Bulk = 3 }.Sealed(Samples.Key),
            Samples.Key
        );
        DownMessage down = DownMessage.Open(
            new DownMessage(5, new(9, 0xF0), Samples.Down) { HasMore = true }.Sealed(Samples.Key),
            Samples.Key,
            [4, 5]
        );

        Assert.Equal((0xABCDEF123456, 40_000, true, 3), (up.Session, up.Number, up.IsPrompt, up.Bulk));
        Assert.Equal((5, new Receipt(9, 0xF0), true), (down.Session, down.Stored, down.HasMore));
        Assert.Equal(Text(Samples.Up), Text(up.Parts));
        Assert.Equal(Text(Samples.Down), Text(down.Parts));
    }

    [Fact]
    public void Every_command_comes_back_as_it_was_sent() =>
        Assert.Equal(
            Text(Samples.Commands),
            Text(Samples.Commands.Select(command => OperatorCommand.Decode(command.Encode())))
        );

    [Fact]
    public void A_status_with_every_field_takes_at_most_50_bytes() =>
        Assert.InRange(
            new UpMessage(
                1,
                1,
                [Samples.Status with { Backlog = int.MaxValue, Dropped = int.MaxValue, Gain = new(9, 9) }]
            )
                .Sealed(Samples.Key)
                .Length,
            1,
            50
        );

    [Fact]
    public void A_full_chunk_fits_a_downlink_and_a_byte_too_many_is_an_error()
    {
        MessagePart chunk = new Chunk(uint.MaxValue, Chunk.MaxCount - 1, Chunk.MaxCount, new byte[Chunk.MaxBytes]);

        Assert.InRange(new DownMessage(1, default, [chunk]).Sealed(Samples.Key).Length, 260, 270);
        Assert.True((long)Chunk.MaxCount * Chunk.MaxBytes > Pack.MaxBytes + 64);
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new DownMessage(1, default, [new Chunk(1, 0, 1, new byte[247])]).Sealed(Samples.Key)
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => new BitWriter().Bits(8, 3));
    }

    [Theory]
    [InlineData("glider", 14_400, 1800, 3.6)]
    [InlineData("boat", 3600, 600, 15)]
    [InlineData("mooring", 7200, 7000, 0)]
    [InlineData("fluorometer at 1 Hz", 1, 0, 0.001)]
    public void A_full_batch_takes_at_most_8_bytes_a_reading(string platform, int seconds, int jitter, double stepKm) =>
        Seeded.Check(20, random =>
        {
            DateTimeOffset time = Samples.Time;
            GeoPoint place = Samples.Place;
            List<LoggedReading> readings = [];
            for (int i = 0; i < ReadingBatch.MaxReadings; i++)
            {
                double heading = random.Between(0, Math.Tau);
                time = time.AddSeconds(seconds + random.Next(-jitter, jitter + 1));
                place = place.Moved(stepKm * Math.Sin(heading), stepKm * Math.Cos(heading));
                var flags = new QualityFlags(
                    Grade.Good,
                    random.Next(20) == 0 ? Grade.Suspect : Grade.Good,
                    Grade.Good,
                    Grade.Good,
                    Grade.Good
                );
                readings.Add(
                    LoggedReading.Of(
                        100_000 + i,
                        new(time, place, double.Exp10(0.3 * random.Gaussian())),
                        Verdict.Used,
                        flags
                    )
                );
            }

            int count = MessagePart.MostThatFit(
                readings.Count,
                8 * (Topics.MaxUpBytes - UpMessage.Overhead),
                count => new ReadingBatch(readings[..count])
            );
            byte[] message = new UpMessage(1, 1, [new ReadingBatch(readings[..count])]).Sealed(Samples.Key);

            Assert.True(message.Length <= 8 * count, $"{platform}: {message.Length} bytes for {count} readings");
            Assert.Equal(readings[..count], ((ReadingBatch)UpMessage.Open(message, Samples.Key).Parts[0]).Readings);
        });

    [Fact]
    public void A_reading_keeps_its_stated_precision() => Seeded.Check(2000, random =>
        {
            var reading = new Reading(
                Samples.Time.AddSeconds(random.Between(-1e9, 1e9)),
                new(random.Between(-90, 90), random.Between(-180, 360)),
                double.Exp10(random.Between(-4, 3)) - 0.05
            );
            Reading back = LoggedReading.Of(0, reading).Reading;

            Assert.InRange((reading.Time - back.Time).TotalSeconds, 0, 1);
            Assert.InRange(reading.Position.DistanceKm(back.Position), 0, 0.008);
            Assert.Equal(reading.Chl, back.Chl, tolerance: (0.0006 * Math.Abs(reading.Chl)) + 0.00001);
        });

    [Fact]
    public void A_reading_that_is_nonsense_still_travels()
    {
        Reading[] readings =
        [
            new(DateTimeOffset.MaxValue, new(double.NaN, 0), double.NaN),
            new(DateTimeOffset.MinValue, new(132, 0), double.NegativeInfinity),
            new(Samples.Time, new(-90, 180), 0),
        ];
        IReadOnlyList<LoggedReading> back = (
            (ReadingBatch)
                MessagePart.Decode(
                    MessagePart.Encode(new ReadingBatch([.. readings.Select(reading => LoggedReading.Of(0, reading))]))
                )[0]
        ).Readings;

        Assert.Equal([false, false, true], back.Select(reading => reading.Position.IsValid));
        Assert.Equal([double.NaN, double.NaN, 0], back.Select(reading => reading.Chl));
        Assert.Equal([9999, 1, 2025], back.Select(reading => reading.Time.Year));
    }

    [Fact]
    public void A_message_opens_only_with_its_key_in_its_direction_and_for_its_session()
    {
        byte[] up = new UpMessage(5, 1, []).Sealed(Samples.Key),
            down = new DownMessage(5, default, [new RelayMark(1)]).Sealed(Samples.Key);

        Assert.Throws<InvalidDataException>(() => UpMessage.Open(up, DeviceKey.Generate()));
        Assert.Throws<InvalidDataException>(() => UpMessage.Open(down, Samples.Key));
        Assert.Throws<InvalidDataException>(() => DownMessage.Open(up, Samples.Key, [5]));
        Assert.Throws<InvalidDataException>(() => DownMessage.Open(down, Samples.Key, [6]));
    }

    [Fact]
    public void A_receipt_agrees_with_a_plain_set_of_numbers() => Seeded.Check(50, random =>
        {
            Receipt receipt = default;
            HashSet<int> seen = [0];
            for (int step = 0; step < 300; step++)
            {
                int number = Math.Max(1, receipt.Latest + random.Next(-40, random.Next(10) == 0 ? 70 : 6));
                bool isKnown = seen.Max() - number <= Receipt.Window;

                Assert.Equal(
                    (isKnown && seen.Contains(number), isKnown && !seen.Contains(number)),
                    (receipt.Has(number), receipt.Lacks(number))
                );
                receipt = receipt.Lacks(number) && seen.Add(number) ? receipt.With(number) : receipt;
            }
        });

    [Fact]
    public void An_update_carries_only_the_sections_that_changed()
    {
        Prior old = Priors.Random(Priors.Sea(40, 40), new(1), modes: 6);
        Prior later = new(
            old.Sea,
            old.ValidUntil,
            old.ValidUntil.AddDays(7),
            [new(old.ValidUntil, Priors.Wave(old.Sea, new(2), 0, 0.3))],
            old.Modes,
            old.Residual
        );
        byte[] present = Pack.Encode(old);
        byte[] pack = Pack.Encode(later);
        byte[] patch = PackPatch.Make(pack, present);

        Assert.InRange(patch.Length, 1, Pack.Split(pack)[2].Length + 12);
        Assert.Equal(pack, PackPatch.Apply(patch, present));
        Assert.Throws<InvalidDataException>(() => PackPatch.Apply(patch, null));
    }

    [Fact]
    public void SipHash_gives_the_value_in_its_paper() =>
        Assert.Equal(
            0xa129ca6149be45e5,
            SipHash.Tag(
                Convert.FromHexString("000102030405060708090a0b0c0d0e0f"),
                Convert.FromHexString("000102030405060708090a0b0c0d0e")
            )
        );

    private static string Text(IEnumerable<object> values) => System.Text.Json.JsonSerializer.Serialize(values);
}
