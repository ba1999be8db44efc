using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Something that a vehicle logs on a schedule of its own, interpolated to the times of its other sensors.</summary>
internal sealed class InterpolatedSensor
{
    /// <summary>A glider fixes its position only at the surface, and a deep dive takes up to eight hours.</summary>
    public const double PositionReachSeconds = 12 * 3600;

    /// <summary>Depth changes by about 10 m a minute.</summary>
    public const double DepthReachSeconds = 120;

    private readonly double[] _seconds;
    private readonly double[] _values;
    private readonly double _reachSeconds;
    private readonly bool _isLongitude;

    /// <param name="samples">Times and values, of which any with a NaN is passed over.</param>
    /// <param name="reachSeconds">How far in time a sample still says something.</param>
    /// <param name="isLongitude">Whether to go the short way round.</param>
    public InterpolatedSensor(
        IEnumerable<(double Seconds, double Value)> samples,
        double reachSeconds,
        bool isLongitude = false
    )
    {
        (double Seconds, double Value)[] known =
        [
            .. samples.Where(sample => double.IsFinite(sample.Seconds + sample.Value)),
        ];
        _seconds = Array.ConvertAll(known, sample => sample.Seconds);
        _values = Array.ConvertAll(known, sample => sample.Value);
        _reachSeconds = reachSeconds;
        _isLongitude = isLongitude;
        Array.Sort(_seconds, _values);
    }

    public bool IsEmpty => _seconds.Length == 0;

    public bool Encloses(double seconds) => !IsEmpty && seconds >= _seconds[0] && seconds <= _seconds[^1];

    /// <summary>Linear between the samples on either side, or that of the one within reach, or NaN.</summary>
    public double At(double seconds)
    {
        int found = Array.BinarySearch(_seconds, seconds),
            after = ~found,
            before = after - 1;
        if (found >= 0)
        {
            return _values[found];
        }

        bool hasBefore = before >= 0 && seconds - _seconds[before] <= _reachSeconds,
            hasAfter = after < _seconds.Length && _seconds[after] - seconds <= _reachSeconds;
        if (!hasBefore || !hasAfter)
        {
            if (hasBefore)
            {
                return _values[before];
            }

            return hasAfter ? _values[after] : double.NaN;
        }

        double change = _values[after] - _values[before],
            share = (seconds - _seconds[before]) / (_seconds[after] - _seconds[before]);
        return _isLongitude
            ? GeoPoint.Wrap(_values[before] + (share * GeoPoint.Wrap(change)))
            : _values[before] + (share * change);
    }
}
