using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>Holds values until their time and place are known. None is ever given a guess for either.</summary>
internal sealed class UndatedValues(BoardClock clock, double speedMps, ILogger log)
{
    private const int Most = 10_000;

    // A quarter of a satellite's pixel.
    private const double FarthestM = 1000;

    private readonly Queue<UndatedValue> _values = [];

    public int Count => _values.Count;

    public void Add(UndatedValue value)
    {
        if (_values.Count == Most)
        {
            _values.Dequeue();
            log.Warn($"{Most} readings are waiting for the time or a fix, so the oldest is dropped");
        }

        _values.Enqueue(value);
    }

    /// <summary>
    /// Those that can now be dated. One that was taken without a fix is placed by this one, if the platform cannot have
    /// gone far.
    /// </summary>
    public List<Reading> Release(Fix? now)
    {
        List<Reading> readings = [];
        while (
            _values.TryPeek(out UndatedValue? value)
            && clock.At(value.Uptime) is { } time
            && (value.Fix ?? now) is { } fix
        )
        {
            _values.Dequeue();
            if (value.Fix is not null || (fix.Uptime - value.Uptime).Duration().TotalSeconds * speedMps <= FarthestM)
            {
                readings.Add(new(time, fix.Position, value.Chl));
            }
            else
            {
                log.Warn(
                    $"the reading of {time:u} ({value.Chl:0.###} mg/m3) is dropped, "
                        + "since no fix was near enough to place it"
                );
            }
        }

        return readings;
    }
}
