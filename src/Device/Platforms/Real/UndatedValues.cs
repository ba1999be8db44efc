using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Quality;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>
/// Holds values until their time and place are known. None is given a guess for either, and none is dropped: one that
/// can wait no longer comes out with a verdict that says what it lacks.
/// </summary>
internal sealed class UndatedValues(BoardClock clock, double speedMps, ILogger log)
{
    private const int Most = 10_000;

    // A quarter of a satellite's pixel.
    private const double FarthestM = 1000;

    private const Grade Untested = Grade.NotEvaluated;

    private static readonly GeoPoint Nowhere = new(double.NaN, double.NaN);

    private readonly Queue<UndatedValue> _values = [];

    public void Add(UndatedValue value) => _values.Enqueue(value);

    /// <summary>
    /// Those that need wait no longer. One that was taken without a fix is placed by this one, if the platform cannot
    /// have gone far.
    /// </summary>
    /// <param name="now">The present position, if there is one.</param>
    /// <param name="isLastChance">Whether the program is about to end, so that none can wait.</param>
    public (List<Reading> Placed, List<Outcome> Unplaced) Release(Fix? now, bool isLastChance = false)
    {
        List<Reading> placed = [];
        List<Outcome> unplaced = [];
        while (_values.TryPeek(out UndatedValue? value))
        {
            DateTimeOffset? time = clock.At(value.Uptime);
            Fix? fix = value.Fix ?? (now is not null && IsNear(value, now.Uptime) ? now : null);
            bool mayYetBeKnown = time is null || (fix is null && IsNear(value, clock.Uptime));
            if (mayYetBeKnown && !isLastChance && _values.Count <= Most)
            {
                break;
            }

            _values.Dequeue();
            var reading = new Reading(time ?? BoardClock.Earliest, fix?.Position ?? Nowhere, value.Chl);
            if (time is not null && fix is not null)
            {
                placed.Add(reading);
                continue;
            }

            log.Warn(
                $"a reading of {value.Chl:0.###} mg/m3 has no {(time is null ? "time" : "fix")}. It is kept, flagged"
            );
            Verdict verdict = time is null ? Verdict.NoTime : Verdict.NoFix;
            unplaced.Add(new(reading, verdict, new(Untested, Untested, Untested, Untested, Untested), 0));
        }

        return (placed, unplaced);
    }

    private bool IsNear(UndatedValue value, TimeSpan uptime) =>
        (uptime - value.Uptime).Duration().TotalSeconds * speedMps <= FarthestM;
}
