namespace ChlEdge.Device.Drivers.Navigation;

/// <summary>
/// UTC on a board that boots in 1970. Everything is stamped with the uptime, which never jumps, and a trusted source
/// tells when uptime zero was. So what happened before the time was known can be dated afterwards.
/// </summary>
/// <param name="board">The source of the uptime.</param>
/// <param name="bootedAt">The time now, where it is known from the start.</param>
internal sealed class BoardClock(TimeProvider board, DateTimeOffset? bootedAt = null)
{
    /// <summary>The GPS week last wrapped on this day, and no source is believed that says earlier.</summary>
    public static readonly DateTimeOffset Earliest = new(2019, 4, 7, 0, 0, 0, TimeSpan.Zero);

    // A source that contradicts the clock must do so this many times running, so one wild time changes nothing.
    private const int DissentsToWin = 5;

    private static readonly DateTimeOffset Latest = new(2079, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly long _started = board.GetTimestamp();
    private DateTimeOffset? _zero = bootedAt;
    private (DateTimeOffset Time, DateTimeOffset Zero)? _offered;
    private int _dissents;

    public TimeSpan Uptime => board.GetElapsedTime(_started);

    /// <summary>Null until a source has given two times that agree.</summary>
    public DateTimeOffset? Now => At(Uptime);

    /// <summary>A receiver whose firmware predates a wrap of the GPS week is 1024 weeks early.</summary>
    public static DateTimeOffset UndoRollover(DateTimeOffset time)
    {
        while (time < Earliest)
        {
            time = time.AddDays(7 * 1024);
        }

        return time;
    }

    public DateTimeOffset? At(TimeSpan uptime)
    {
        lock (_lock)
        {
            return _zero + uptime;
        }
    }

    /// <summary>The same, but going by a source's first word. It is for showing, never for storing.</summary>
    public DateTimeOffset? Provisional(TimeSpan uptime)
    {
        lock (_lock)
        {
            return (_zero ?? _offered?.Zero) + uptime;
        }
    }

    /// <summary>Takes what a source says the time is now. A source that has stuck is ignored.</summary>
    public void Offer(DateTimeOffset time)
    {
        lock (_lock)
        {
            if (time < Earliest || time > Latest || time == _offered?.Time)
            {
                return;
            }

            DateTimeOffset zero = time - Uptime;
            TimeSpan? error = (zero - (_zero ?? _offered?.Zero))?.Duration();
            int dissentsRunning = time > _offered?.Time ? _dissents + 1 : 1;
            _dissents = error <= Agreement ? 0 : dissentsRunning;
            if (_dissents >= DissentsToWin || (error <= Agreement && (_zero is null || error > Jitter)))
            {
                _zero = zero;
                _dissents = 0;
            }

            _offered = (time, zero);
        }
    }
}
