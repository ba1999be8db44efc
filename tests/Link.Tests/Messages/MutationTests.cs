using System.IO.Hashing;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Tests.Messages;

public class MutationTests
{
    private static readonly Fuzz Small = Fuzz.RefusedBy<InvalidDataException>() with
    {
        Cases = 20_000,
        MostBytes = 1 << 20,
    };
    private static readonly byte[] SamplePack = Pack.Encode(
        Priors.Random(Priors.Sea(12, 9, (row, column) => row + column > 3), new(1))
    );

    [Fact]
    public void Mutated_parts_are_refused_or_can_be_used_and_written_again() =>
        Small.Check(
            [
                MessagePart.Encode(Samples.Up),
                MessagePart.Encode(Samples.Down),
                .. Samples.Up.Select(part => MessagePart.Encode(part)),
            ],
            bytes =>
            {
                List<MessagePart> parts = MessagePart.Decode(bytes[..Math.Min(bytes.Length, Topics.MaxUpBytes)]);
                Assert.All(parts.OfType<ReadingBatch>().SelectMany(batch => batch.Readings), reading =>
                    Assert.False(double.IsInfinity(reading.Reading.Chl))
                );
                Assert.Equal(parts.Count, MessagePart.Decode(MessagePart.Encode(parts)).Count);
            }
        );

    [Fact]
    public void A_count_larger_than_can_be_written_is_refused() =>
        Assert.Throws<InvalidDataException>(() =>
            new BitReader(new BitWriter().Bits(0, 61).Bits((1L << 61) + 1, 62).ToArray()).Count()
        );

    [Theory]
    [InlineData(-3, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(1e300, 2305843009213693951 / 100.0)]
    public void An_alarm_goes_out_whatever_its_value(double value, double sent) =>
        Assert.Equal(
            sent,
            Assert
                .IsType<Alarm>(
                    Assert.Single(
                        MessagePart.Decode(MessagePart.Encode(new Alarm(AlertKind.Sensor, null, null, value)))
                    )
                )
                .Value
        );

    [Fact]
    public void Mutated_commands_are_refused_or_can_be_written_again() =>
        Small.Check([.. Samples.Commands.Select(command => command.Encode())], bytes =>
            OperatorCommand.Decode(bytes).Encode()
        );

    [Fact]
    public void A_mutated_message_is_never_opened()
    {
        byte[] up = new UpMessage(5, 6, Samples.Up).Sealed(Samples.Key),
            down = new DownMessage(5, new(6, 0), Samples.Down).Sealed(Samples.Key);

        Small.Check([up], bytes => Assert.Equal(up, UpMessage.Open(bytes, Samples.Key) is not null ? bytes : null));
        Small.Check([down], bytes =>
            Assert.Equal(down, DownMessage.Open(bytes, Samples.Key, [5]) is not null ? bytes : null)
        );
    }

    [Fact]
    public void Mutated_packs_with_a_good_checksum_are_refused_or_read() =>
        (
            Small with
            {
                Cases = 1000,
                MostBytes = 256 << 20,
                Repair = bytes => [.. bytes.SkipLast(4), .. Crc32.Hash([.. bytes.SkipLast(4)])],
            }
        ).Check([SamplePack], bytes => Pack.Decode(bytes));

    [Fact]
    public void A_mutated_update_never_gives_another_pack() =>
        (Small with { Cases = 2000 }).Check(
            [PackPatch.Make(SamplePack, null), PackPatch.Make(SamplePack, SamplePack)],
            bytes => Assert.Equal(SamplePack, PackPatch.Apply(bytes, SamplePack))
        );
}
