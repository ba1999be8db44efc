using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// The current in each cell: what a vehicle has measured, giving way with distance to the pack's field.
/// </summary>
internal sealed class ExpectedCurrents
{
    // The distance over which a measured current gives way: the size of an eddy.
    private const double MeasuredReachKm = 50;

    private readonly Prior _prior;
    private readonly int _measuredCell;
    private readonly Current _surprise;

    public ExpectedCurrents(Prior prior, GeoPoint measuredAt, Current? measured)
    {
        _prior = prior;
        _measuredCell = Math.Max(0, prior.Sea.CellNear(measuredAt));
        Current packed = Packed(_measuredCell);
        _surprise = measured is { } known
            ? new(known.EastMps - packed.EastMps, known.NorthMps - packed.NorthMps)
            : default;
    }

    public (double East, double North) KmhAt(int cell)
    {
        Sea sea = _prior.Sea;
        double km = double.Hypot(
            sea.EastKm[cell] - sea.EastKm[_measuredCell],
            sea.NorthKm[cell] - sea.NorthKm[_measuredCell]
        );

        // With no field to give way to, the measured current is the best guess everywhere.
        double share = _prior.Currents is null ? 1 : Math.Exp(-km / MeasuredReachKm);
        (double east, double north) = Packed(cell);
        return (3.6 * (east + (share * _surprise.EastMps)), 3.6 * (north + (share * _surprise.NorthMps)));
    }

    private Current Packed(int cell) =>
        _prior.Currents is { } field ? new(field.EastMps.Span[cell], field.NorthMps.Span[cell]) : default;
}
