using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>How large departures are at each time of year, relative to the whole year. Bloom seasons are less predictable.</summary>
internal sealed class SeasonalSpread
{
    // A von Mises window with a standard deviation of about a month.
    private const double Concentration = 4;

    // Every season also gets this many images' worth of the yearly variance.
    private const double PriorImages = 2;

    private readonly SeaSeries _departures;
    private readonly double[] _coverage;
    private readonly double[] _meanSquare;

    public SeasonalSpread(SeaSeries departures)
    {
        _departures = departures;
        _coverage = [.. Enumerable.Range(0, departures.Count).Select(departures.Coverage)];
        _meanSquare = [.. Enumerable.Range(0, departures.Count).Select(image => MeanSquare(departures.Values[image]))];
        Variance = Math.Max(1e-8, TensorPrimitives.Dot(_coverage, _meanSquare) / _coverage.Sum());
    }

    /// <summary>The mean square departure over the year.</summary>
    public double Variance { get; }

    /// <summary>From 1 on the same day of any year down to nearly 0 half a year away.</summary>
    public static double Likeness(double day, double otherDay) =>
        Math.Exp(Concentration * (double.CosPi(2 * (day - otherDay) / SeaSeries.DaysPerYear) - 1));

    /// <summary>The factor on a day, from the images at least some days away from it.</summary>
    public double At(double day, double apartDays = 0)
    {
        double sum = PriorImages * Variance,
            total = PriorImages;
        for (int image = 0; image < _departures.Count; image++)
        {
            double weight =
                Math.Abs(day - _departures.Days[image]) < apartDays
                    ? 0
                    : _coverage[image] * Likeness(day, _departures.Days[image]);
            sum = sum + (weight * _meanSquare[image]);
            total = total + weight;
        }

        return Math.Sqrt(sum / total / Variance);
    }

    /// <summary>The departures, each divided by the factor that other years give for its day, as a future one will be.</summary>
    public SeaSeries Standardised()
    {
        Dense<float> values = _departures.Values.Clone();
        for (int image = 0; image < values.Rows; image++)
        {
            TensorPrimitives.Divide(
                values[image],
                (float)At(_departures.Days[image], SeaSeries.DaysPerYear / 2),
                values[image]
            );
        }

        return _departures with
        {
            Values = values,
        };
    }

    private static double MeanSquare(ReadOnlySpan<float> field)
    {
        double sum = 0;
        int count = 0;
        foreach (float value in field)
        {
            if (!float.IsNaN(value))
            {
                sum += value * value;
                count++;
            }
        }

        return sum / Math.Max(1, count);
    }
}
