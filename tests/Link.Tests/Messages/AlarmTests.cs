using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Tests.Messages;

public sealed class AlarmTests
{
    [Fact]
    public void Every_kind_travels_as_one_that_the_first_release_knows_and_comes_back_as_itself()
    {
        const int LastOfFirstRelease = 11;
        foreach (AlertKind kind in Enum.GetValues<AlertKind>())
        {
            var alarm = new Alarm(kind, Priors.Start, new(20, 60));
            byte[] bytes = MessagePart.Encode(alarm);

            var reader = new BitReader(bytes);
            Assert.Equal((int)PartKind.Alarm, reader.Bits(4));
            Assert.InRange(reader.Bits(6), 0, LastOfFirstRelease);
            Assert.Equal(alarm, Assert.Single(MessagePart.Decode(bytes)));
        }
    }

    [Theory]
    [InlineData((int)AlertKind.Grounding, 21.75, "may reach land, shallows or the edge of its chart in 21 h")]
    [InlineData((int)AlertKind.Straying, 0.5, "may cross a fence or enter a keep-out in 30 min")]
    public void The_time_left_arrives_and_is_never_rounded_up(int kind, double hours, string words)
    {
        byte[] bytes = MessagePart.Encode(new Alarm((AlertKind)kind, null, null, hours));

        Alarm arrived = Assert.IsType<Alarm>(Assert.Single(MessagePart.Decode(bytes)));
        Assert.Equal((hours, $"the vehicle {words}"), (arrived.Value, arrived.Explanation));
    }
}
