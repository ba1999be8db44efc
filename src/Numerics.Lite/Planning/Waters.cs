using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>Where one vehicle may go, and how long a leg takes it. Legs are straight in latitude and longitude.</summary>
internal sealed class Waters
{
    // Even with no stand-off, a leg must not graze a corner that rounding could move it across.
    private const double LeastStandOffKm = 0.05;

    // A leg that makes less than this share of the vehicle's speed over ground is not made good.
    private const double LeastHeadway = 0.15;

    // The distance over which a measured current gives way to the pack's field: the size of an eddy.
    private const double MeasuredReachKm = 50;

    private readonly Coast _coast;
    private readonly Boundary[] _boundaries;
    private readonly double _standOffKm;
    private readonly double _speedKmh;
    private readonly double[] _pixelWidthKm;
    private readonly (double East, double North)[]? _currentKmh;

    public Waters(Prior prior, PlanRequest request)
    {
        Sea = prior.Sea;
        Limits limits = request.Limits;
        _coast = new(Sea);
        IEnumerable<Boundary> fence = limits.Fence is null ? [] : [new(Sea.Grid, limits.Fence, stayInside: true)];
        _boundaries =
        [
            .. fence,
            .. limits.KeepOuts.Select(region => new Boundary(Sea.Grid, region, stayInside: false)),
        ];
        _standOffKm = Math.Max(limits.StandOffKm, LeastStandOffKm);
        _speedKmh = request.SpeedKmh;
        _pixelWidthKm = [.. Enumerable.Range(0, Sea.Grid.Rows + 1).Select(row => Sea.Grid.PixelWidthKm(row - 0.5))];
        _currentKmh = Currents(prior, request);
        TopSpeedKmh = _speedKmh + (_currentKmh?.Max(current => double.Hypot(current.East, current.North)) ?? 0);
    }

    public Sea Sea { get; }

    /// <summary>The fastest that the vehicle can go over ground anywhere.</summary>
    public double TopSpeedKmh { get; }

    /// <summary>Whether the vehicle may be at a place.</summary>
    public bool IsSafe(GridPoint point)
    {
        foreach (Boundary boundary in _boundaries)
        {
            if (!boundary.Allows(point))
            {
                return false;
            }
        }

        return Clears(point, point);
    }

    /// <summary>The time over ground of a leg with one end in safe water; infinite if it breaks a limit or cannot be made good.</summary>
    public double Hours(GridPoint from, GridPoint to) =>
        Clears(from, to) ? SailingHours(from, to) : double.PositiveInfinity;

    /// <summary>
    /// As <see cref="Hours"/>, from a place that is already past a limit to a safe one. The leg comes no nearer to land
    /// than it starts, and crosses only the boundaries that it is on the wrong side of, once each.
    /// </summary>
    public double EscapeHours(GridPoint from, GridPoint to)
    {
        double marginKm = _standOffKm;
        while (marginKm > 1e-4 && !_coast.Clears(from, from, marginKm))
        {
            marginKm *= 0.8;
        }

        bool clear =
            _coast.Clears(from, to, marginKm > 1e-4 ? marginKm : 0)
            && _boundaries.All(boundary => boundary.Crossings(from, to) == (boundary.Allows(from) ? 0 : 1));
        return clear ? SailingHours(from, to) : double.PositiveInfinity;
    }

    /// <summary>The length over ground of a short leg.</summary>
    public double Km(GridPoint from, GridPoint to) =>
        double.Hypot((to.X - from.X) * WidthKm((from.Y + to.Y) / 2), (to.Y - from.Y) * Sea.Grid.PixelHeightKm);

    private static (double East, double North)[]? Currents(Prior prior, PlanRequest request)
    {
        if (prior.Currents is null && request.MeasuredCurrent is null)
        {
            return null;
        }

        Sea sea = prior.Sea;
        int here = Math.Max(0, sea.CellNear(request.From));
        Current expected = Expected(here),
            measured = request.MeasuredCurrent ?? expected;
        var currents = new (double, double)[sea.Cells];
        for (int cell = 0; cell < currents.Length; cell++)
        {
            // With no field to give way to, the measured current is the best guess everywhere.
            double km = double.Hypot(sea.EastKm[cell] - sea.EastKm[here], sea.NorthKm[cell] - sea.NorthKm[here]);
            double share = prior.Currents is null ? 1 : Math.Exp(-km / MeasuredReachKm);
            (double east, double north) = Expected(cell);
            currents[cell] = (
                3.6 * (east + (share * (measured.EastMps - expected.EastMps))),
                3.6 * (north + (share * (measured.NorthMps - expected.NorthMps)))
            );
        }

        return currents;

        Current Expected(int cell) =>
            prior.Currents is { } field ? new(field.EastMps.Span[cell], field.NorthMps.Span[cell]) : default;
    }

    private double WidthKm(double y)
    {
        int edge = Math.Clamp((int)(y + 0.5), 0, _pixelWidthKm.Length - 2);
        return double.Lerp(_pixelWidthKm[edge], _pixelWidthKm[edge + 1], y + 0.5 - edge);
    }

    private bool Clears(GridPoint from, GridPoint to)
    {
        bool clear = _coast.Clears(from, to, _standOffKm);
        for (int i = 0; clear && i < _boundaries.Length; i++)
        {
            clear = _boundaries[i].Clears(from, to);
        }

        return clear;
    }

    /// <summary>Sums the leg pixel by pixel, so that a leg takes as long as its parts and no cell's current is missed.</summary>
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

    /// <summary>The vehicle crabs to cancel the cross current. Zero where it cannot hold the track or make headway.</summary>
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
