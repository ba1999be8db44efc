using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// Where one vehicle may go, and how long a leg takes it. Legs are straight in latitude and longitude.
/// </summary>
internal sealed class Waters
{
    // A leg that makes less than this share of the vehicle's speed over ground is not made good.
    private const double LeastHeadway = 0.15;

    private readonly SafeWater _safe;
    private readonly double _speedKmh;
    private readonly double[] _pixelWidthKm;
    private readonly (double East, double North)[]? _currentKmh;

    public Waters(Prior prior, PlanRequest request)
    {
        Sea = prior.Sea;
        _safe = new(prior, request.Limits, request.TrackErrorKm);
        _speedKmh = request.SpeedKmh;
        _pixelWidthKm = [.. Enumerable.Range(0, Sea.Grid.Rows + 1).Select(row => Sea.Grid.PixelWidthKm(row - 0.5))];
        _currentKmh = Currents(prior, request);
        TopSpeedKmh = _speedKmh + (_currentKmh?.Max(current => double.Hypot(current.East, current.North)) ?? 0);
    }

    public Sea Sea { get; }

    /// <summary>The fastest that the vehicle can go over ground anywhere.</summary>
    public double TopSpeedKmh { get; }

    /// <summary>Whether the vehicle may be at a place.</summary>
    public bool IsSafe(GridPoint point) => _safe.IsSafe(point);

    /// <summary>
    /// The time over ground of a leg with one end in safe water; infinite if it breaks a limit or cannot be made good.
    /// </summary>
    public double Hours(GridPoint from, GridPoint to) =>
        _safe.Clears(from, to) ? SailingHours(from, to) : double.PositiveInfinity;

    /// <summary>As <see cref="Hours"/>, from a place that is already past a limit to a safe one.</summary>
    public double EscapeHours(GridPoint from, GridPoint to) =>
        _safe.AllowsEscape(from, to) ? SailingHours(from, to) : double.PositiveInfinity;

    /// <summary>The length over ground of a short leg.</summary>
    public double Km(GridPoint from, GridPoint to) =>
        double.Hypot((to.X - from.X) * WidthKm((from.Y + to.Y) / 2), (to.Y - from.Y) * Sea.Grid.PixelHeightKm);

    private static (double East, double North)[]? Currents(Prior prior, PlanRequest request)
    {
        if (prior.Currents is null && request.MeasuredCurrent is null)
        {
            return null;
        }

        var expected = new ExpectedCurrents(prior, request.From, request.MeasuredCurrent);
        return [.. Enumerable.Range(0, prior.Sea.Cells).Select(expected.KmhAt)];
    }

    private double WidthKm(double y)
    {
        int edge = Math.Clamp((int)(y + 0.5), 0, _pixelWidthKm.Length - 2);
        return double.Lerp(_pixelWidthKm[edge], _pixelWidthKm[edge + 1], y + 0.5 - edge);
    }

    /// <summary>
    /// Sums the leg pixel by pixel, so that a leg takes as long as its parts and no cell's current is missed.
    /// </summary>
    private double SailingHours(GridPoint from, GridPoint to)
    {
        double dx = to.X - from.X,
            dy = to.Y - from.Y,
            heightKm = Sea.Grid.PixelHeightKm,
            hours = 0;
        double nextX = FirstEdge(from.X, dx),
            nextY = FirstEdge(from.Y, dy);
        for (double done = 0; done < 1 && (dx != 0 || dy != 0); )
        {
            double until = Math.Min(1, Math.Min(nextX, nextY));
            nextX += nextX <= until ? 1 / Math.Abs(dx) : 0;
            nextY += nextY <= until ? 1 / Math.Abs(dy) : 0;
            if (until - done > 1e-9)
            {
                GridPoint middle = from.Towards(to, (done + until) / 2);
                double east = dx * WidthKm(middle.Y),
                    north = dy * heightKm,
                    km = Math.Sqrt((east * east) + (north * north));
                hours += (until - done) * km / GroundSpeedKmh(middle, east / km, north / km);
            }

            done = until;
        }

        return hours;

        static double FirstEdge(double start, double run) =>
            run == 0 ? double.PositiveInfinity : (Math.Floor(start + 0.5) + (Math.Sign(run) / 2.0) - start) / run;
    }

    /// <summary>
    /// The vehicle crabs to cancel the cross current. Zero where it cannot hold the track or make headway.
    /// </summary>
    private double GroundSpeedKmh(GridPoint place, double east, double north)
    {
        if (_currentKmh is null)
        {
            return _speedKmh;
        }

        (double East, double North) current = _currentKmh[Sea.CellAt(place)];
        double along = (current.East * east) + (current.North * north),
            across = (current.East * north) - (current.North * east);
        double speed = along + Math.Sqrt((_speedKmh * _speedKmh) - (across * across));
        return speed >= LeastHeadway * _speedKmh ? speed : 0;
    }
}
