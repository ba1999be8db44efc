using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Numerics.Lite.Tests.Estimation;

/// <summary>
/// A prior of two layers written out the slow way, and conditioned on its views and some readings at once.
/// </summary>
internal sealed class DenseLayers
{
    private readonly Prior _prior;
    private readonly double _biasSd;
    private readonly Measurement[] _known;
    private readonly Matrix<double> _inverse;
    private readonly Vector<double> _weights;

    public DenseLayers(Prior prior, double biasSd, IEnumerable<Measurement> readings)
    {
        _prior = prior;
        _biasSd = biasSd;
        _known = [.. Sightings(prior), .. readings];
        _inverse = Matrix<double>
            .Build.Dense(_known.Length, _known.Length, (i, j) =>
                Covariance(_known[i], _known[j]) + (i == j ? Math.Pow(_known[i].SdLog10, 2) : 0)
            )
            .Inverse();
        _weights =
            _inverse
            * Vector<double>.Build.DenseOfEnumerable(
                _known.Select(known => known.Log10 - prior.At(known.Time).Log10(known.Cell))
            );
    }

    public Estimate At(int cell, DateTimeOffset time)
    {
        var sea = new Measurement(time, cell, 0, 0, Measurement.Satellite);
        Vector<double> cross = Vector<double>.Build.DenseOfEnumerable(_known.Select(known => Covariance(sea, known)));
        return new(
            _prior.At(time).Log10(cell) + (cross * _weights),
            Math.Sqrt(Covariance(sea, sea) - (cross * (_inverse * cross)))
        );
    }

    public double TotalVariance(DateTimeOffset time) =>
        Enumerable.Range(0, _prior.Sea.Cells).Sum(cell => Math.Pow(At(cell, time).SdLog10, 2));

    /// <summary>A clear block says that its middle cell was as expected, to 0.15 of the residual there.</summary>
    private static IEnumerable<Measurement> Sightings(Prior prior) =>
        from view in prior.Views
        from block in ViewBlocks.Of(prior.Sea).Where((_, block) => view.IsClear[block])
        let cell = CellGroups.Middle(prior.Sea, block)
        select new Measurement(
            view.Time,
            cell,
            view.Log10.Span[cell],
            0.15 * prior.Residual.SdLog10.Span[cell],
            Measurement.Satellite
        );

    private double Covariance(Measurement a, Measurement b)
    {
        TimeScales scales = _prior.TimeScales!;
        double km = double.Hypot(
            _prior.Sea.EastKm[a.Cell] - _prior.Sea.EastKm[b.Cell],
            _prior.Sea.NorthKm[a.Cell] - _prior.Sea.NorthKm[b.Cell]
        );
        double contrast = (double)scales.UsualLog10.Span[a.Cell] - scales.UsualLog10.Span[b.Cell];
        double days = Math.Abs((a.Time - b.Time).TotalDays);
        double correlation = new[] { scales.Fast, scales.Slow }.Sum(layer =>
            layer.Variance * Math.Exp(-days / layer.DecayDays) * InSpace(layer)
        );
        double gain = a.Sensor == 0 && b.Sensor == 0 ? _biasSd * _biasSd : 0;
        return (correlation * _prior.Residual.SdLog10.Span[a.Cell] * _prior.Residual.SdLog10.Span[b.Cell]) + gain;

        double InSpace(ResidualLayer layer) =>
            a.Cell == b.Cell
                ? 1
                : layer.Sizes.Sum(size =>
                    size.Share * Math.Exp(-double.Hypot(km, contrast * size.KmPerLog10) / size.RangeKm)
                );
    }
}
