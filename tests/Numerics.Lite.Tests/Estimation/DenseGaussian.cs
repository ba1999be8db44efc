using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Numerics.Lite.Tests.Estimation;

/// <summary>The model written out the slow way: one covariance over all readings, conditioned on at once.</summary>
internal sealed class DenseGaussian
{
    private const double DriftDays = 90;

    private readonly Prior _prior;
    private readonly EstimatorSettings _settings;
    private readonly Measurement[] _readings;
    private readonly Matrix<double> _inverse;
    private readonly Vector<double> _weights;

    public DenseGaussian(Prior prior, EstimatorSettings settings, Measurement[] readings)
    {
        _prior = prior;
        _settings = settings;
        _readings = readings;
        _inverse = Matrix<double>
            .Build.Dense(readings.Length, readings.Length, (i, j) =>
                Ocean(readings[i].Cell, readings[i].Time, readings[j].Cell, readings[j].Time)
                + Sensor(readings[i], readings[j])
                + (i == j ? Math.Pow(readings[i].SdLog10, 2) : 0)
            )
            .Inverse();
        _weights =
            _inverse
            * Vector<double>.Build.DenseOfEnumerable(
                readings.Select(reading =>
                    reading.Log10
                    - Expected(reading.Cell, reading.Time).Mean
                    + (settings.Frozen ? 0 : settings.QuenchingLog10 * reading.Daylight)
                )
            );
    }

    public Estimate At(int cell, DateTimeOffset time) =>
        Given(Expected(cell, time).Mean, Ocean(cell, time, cell, time), reading =>
            Ocean(cell, time, reading.Cell, reading.Time)
        );

    public Estimate Gain(int sensor, DateTimeOffset time)
    {
        var dark = new Measurement(time, 0, 0, 0, sensor);
        return Given(0, Sensor(dark, dark), reading => Sensor(dark, reading));
    }

    private Estimate Given(double mean, double variance, Func<Measurement, double> covariance)
    {
        Vector<double> cross = Vector<double>.Build.DenseOfEnumerable(_readings.Select(covariance));
        return new(mean + (cross * _weights), Math.Sqrt(variance - (cross * (_inverse * cross))));
    }

    private (double Mean, double Spread) Expected(int cell, DateTimeOffset time)
    {
        Outlook first = _prior.Outlooks[0];
        Outlook last = _prior.Outlooks[^1];
        double share = _settings.Frozen ? 0.5 : Math.Clamp((time - first.Time) / (last.Time - first.Time), 0, 1);
        return (
            double.Lerp(first.Log10.Span[cell], last.Log10.Span[cell], share),
            double.Lerp(first.Spread, last.Spread, share)
        );
    }

    private double Ocean(int a, DateTimeOffset aTime, int b, DateTimeOffset bTime)
    {
        Residual residual = _prior.Residual;
        double days = _settings.Frozen ? 0 : Math.Abs((aTime - bTime).TotalDays);
        double km = double.Hypot(
            _prior.Sea.EastKm[a] - _prior.Sea.EastKm[b],
            _prior.Sea.NorthKm[a] - _prior.Sea.NorthKm[b]
        );
        double local =
            (a == b ? 1 : (1 - residual.Nugget) * Math.Exp(-km / residual.RangeKm))
            * Math.Exp(-days / residual.DecayDays);
        double modes = _prior.Modes.Sum(mode =>
            Math.Exp(-days / mode.DecayDays) * mode.Log10.Span[a] * mode.Log10.Span[b]
        );
        return Expected(a, aTime).Spread
            * Expected(b, bTime).Spread
            * (modes + (local * residual.SdLog10.Span[a] * residual.SdLog10.Span[b]));
    }

    private double Sensor(Measurement a, Measurement b) =>
        a.Sensor != b.Sensor
            ? 0
            : Math.Pow(_settings.BiasSdLog10, 2)
                + (
                    _settings.Frozen
                        ? 0
                        : (Math.Pow(_settings.QuenchingLog10, 2) * a.Daylight * b.Daylight) + Fouling(a.Time, b.Time)
                );

    /// <summary>The gain gathers a rate that is renewed at each reading, and decays until the next.</summary>
    private double Fouling(DateTimeOffset a, DateTimeOffset b)
    {
        (DateTimeOffset From, double Days)[] steps =
        [
            .. _readings.Zip(_readings.Skip(1), (from, to) =>
                (from.Time, -DriftDays * double.ExpM1((from.Time - to.Time).TotalDays / DriftDays))
            ),
        ];
        return Math.Pow(_settings.DriftSdLog10PerDay, 2)
            * steps
                .Where(i => i.From < a)
                .Sum(i =>
                    steps
                        .Where(j => j.From < b)
                        .Sum(j => i.Days * j.Days * Math.Exp(-Math.Abs((i.From - j.From).TotalDays) / DriftDays))
                );
    }
}
