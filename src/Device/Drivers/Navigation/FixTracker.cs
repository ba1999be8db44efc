using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Drivers.Navigation;

/// <summary>A position, and the uptime when it came.</summary>
internal sealed record Fix(GeoPoint Position, TimeSpan Uptime);

/// <summary>What one receiver or vehicle has said of its time and place.</summary>
/// <param name="clock">The clock that stamps fixes.</param>
/// <param name="givesTime">Whether this source sets that clock.</param>
internal sealed class FixTracker(BoardClock clock, bool givesTime)
{
    /// <summary>The latest position, measured or reckoned, however old.</summary>
    public Fix? Latest { get; private set; }

    /// <summary>The latest position that was measured.</summary>
    public Fix? Measured { get; private set; }

    /// <summary>Whether the source has since said that it has no fix.</summary>
    public bool IsVoid { get; private set; }

    public void Time(DateTimeOffset time)
    {
        if (givesTime)
        {
            clock.Offer(time);
        }
    }

    /// <summary>Takes a position. Exactly 0, 0 is what a source with no fix sends, and is never a place.</summary>
    public void Position(GeoPoint position, bool reckoned = false)
    {
        IsVoid = !position.IsValid || position == default;
        if (!IsVoid)
        {
            Latest = new(position, clock.Uptime);
            Measured = reckoned ? Measured : Latest;
        }
    }

    public void NoFix() => IsVoid = true;
}
