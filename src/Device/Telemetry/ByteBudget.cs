using ChlEdge.Link.Messages;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Device.Telemetry;

/// <summary>
/// The day's bytes, up and down together. Less urgent things stop early, so a backlog cannot starve an evening's alert.
/// </summary>
internal sealed class ByteBudget(long dailyBytes)
{
    public const double ForAlerts = 1;
    public const double ForStatus = 0.9;
    public const double ForBacklog = 0.75;

    private long _day;
    private long _boardDay;

    public long Spent { get; private set; }

    /// <summary>Without a trusted time, the board's clock says when a day has passed, though not which.</summary>
    public void Tick(DateTimeOffset? time, DateTimeOffset boardTime)
    {
        long day = time?.UtcTicks / TimeSpan.TicksPerDay ?? _day;
        long boardDay = boardTime.UtcTicks / TimeSpan.TicksPerDay;
        bool isSameDay = time is null ? boardDay == _boardDay : day == _day;
        Spent = isSameDay ? Spent : 0;
        _day = day;
        _boardDay = boardDay;
    }

    public void Spend(int bytes) => Spent += bytes;

    /// <summary>What is left of a share of the budget, after the receipt that a message will bring.</summary>
    public int Left(double share) =>
        (int)Math.Clamp((share * dailyBytes) - Spent - DownMessage.Overhead, 0, int.MaxValue);

    public BitWriter Write(BitWriter writer) => writer.Count(_day).Count(_boardDay).Count(Spent);

    public void Read(BitReader reader)
    {
        _day = reader.Count();
        _boardDay = reader.Count();
        Spent = reader.Count();
    }
}
