using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Something that may foretell a region's mean: a series of grids, or one number at each time.</summary>
internal sealed class Covariate
{
    private const int Harmonics = 3;

    private readonly GeoGrid? _grid;
    private readonly IReadOnlyList<Image> _samples;
    private readonly double _stepDays;

    // When each sample was complete. One with a single time stands for a period of unknown bounds, and is taken to be known a little later.
    private readonly double[] _knownDays;

    private Covariate(string name, GeoGrid? grid, IReadOnlyList<Image> samples)
    {
        Name = name;
        _grid = grid;
        _samples = samples;
        _stepDays = SeaSeries.StepOf([.. samples.Select(sample => SeaSeries.DaysOf(sample.Time)).Distinct()]);
        _knownDays = [.. samples.Select(sample => SeaSeries.DaysOf(sample.Time) + (_stepDays / 4))];
    }

    public string Name { get; }

    /// <summary>Chlorophyll is taken in log10.</summary>
    public static Covariate Of(string name, Archive grids) =>
        new(
            name,
            grids.Grid,
            !grids.Quantity.IsChlorophyll
                ? grids.Images
                :
                [
                    .. grids.Images.Select(image =>
                        image with
                        {
                            Values = Array.ConvertAll(image.Values, value =>
                                value > 0 ? MathF.Log10(value) : float.NaN
                            ),
                        }
                    ),
                ]
        );

    public static Covariate Of(string name, IEnumerable<(DateTimeOffset Time, double Value)> index) =>
        new(
            name,
            null,
            [.. index.OrderBy(row => row.Time).Select(row => new Image(row.Time, row.Time, [(float)row.Value]))]
        );

    /// <summary>
    /// A row for each image and a column for each region: the mean over the step before the image began, less its seasonal
    /// cycle in the training images. It is zero where nothing is known.
    /// </summary>
    public Dense<double> Anomalies(AnomalyHistory history, RegionMap regions)
    {
        Dense<double> values = Aligned(history, regions),
            anomalies = new(history.Count, regions.Count);
        double[] days = history.Anomalies.Days;
        int harmonics = days[history.Training - 1] - days[0] < 2 * SeaSeries.DaysPerYear ? 0 : Harmonics;
        for (int region = 0; region < regions.Count; region++)
        {
            int[] known =
            [
                .. Enumerable.Range(0, history.Count).Where(image => double.IsFinite(values[image, region])),
            ];
            int[] training = [.. known.TakeWhile(image => image < history.Training)];
            int terms = training.Length < 8 * harmonics ? 0 : 2 * harmonics;
            if (training.Length < 2)
            {
                continue;
            }

            var cases = new Cases(
                new([.. training.SelectMany(Waves)], training.Length, terms),
                [.. training.Select(image => values[image, region])]
            );
            TermModel cycle = new LinearModels(cases).LeastSquares();

            // What rounding leaves of a constant or purely seasonal covariate must not be scaled up into a predictor.
            if (training.Max(image => Math.Abs(Anomaly(image))) > 1e-5 * cases.Y.Max(Math.Abs))
            {
                Array.ForEach(known, image => anomalies[image, region] = Anomaly(image));
            }

            double[] Waves(int image) =>
                [.. HarmonicMoments.Basis(days[image]).Skip(1).Take(terms).Select(wave => (double)wave)];

            double Anomaly(int image) => values[image, region] - cycle.Predict(Waves(image));
        }

        return anomalies;
    }

    /// <summary>The same before the cycle is removed, with NaN where nothing is known.</summary>
    public Dense<double> Aligned(AnomalyHistory history, RegionMap regions)
    {
        (int Pixel, int Region, int Cells)[] footprint = Footprint(regions);
        double stepDays = history.Anomalies.Slice(..history.Training).StepDays;
        var aligned = new Dense<double>(history.Count, regions.Count);
        for (int image = 0; image < history.Count; image++)
        {
            // A coarser covariate offers its latest sample instead.
            double start = history.Anomalies.Days[image] - (stepDays / 2);
            int end = KnownBy(start),
                first = KnownBy(start - stepDays);
            while (end > 0 && SeaSeries.DaysOf(_samples[end - 1].End) > start + Math.Min(2, stepDays / 5))
            {
                end--;
            }

            first = first < end ? first : Math.Max(end - 1, KnownBy(start - stepDays - (1.5 * _stepDays)));
            double[] sums = new double[regions.Count];
            double[] counts = new double[regions.Count];
            for (int sample = first; sample < end; sample++)
            {
                foreach ((int pixel, int region, int cells) in footprint)
                {
                    float value = _samples[sample].Values[pixel];
                    if (float.IsFinite(value))
                    {
                        sums[region] += (double)cells * value;
                        counts[region] = counts[region] + cells;
                    }
                }
            }

            // A region that the covariate misses gets the mean of the others.
            for (int region = 0; region < regions.Count; region++)
            {
                aligned[image, region] = counts[region] > 0 ? sums[region] / counts[region] : sums.Sum() / counts.Sum();
            }
        }

        return aligned;
    }

    public string Period() =>
        _samples.Count == 0 ? "no time" : $"{_samples[0].Time:yyyy-MM-dd} to {_samples[^1].Time:yyyy-MM-dd}";

    private int KnownBy(double day) => ~_knownDays.AsSpan().BinarySearch(new After(day));

    /// <summary>How many cells of each region lie in each of the covariate's pixels.</summary>
    private (int Pixel, int Region, int Cells)[] Footprint(RegionMap regions)
    {
        (int Pixel, int Region, int Cells)[] footprint =
        [
            .. Enumerable
                .Range(0, regions.Sea.Cells)
                .CountBy(cell => (Pixel: _grid?.PixelAt(regions.Sea.Centre(cell)) ?? 0, Region: regions.Labels[cell]))
                .Where(part => part.Key.Pixel >= 0)
                .Select(part => (part.Key.Pixel, part.Key.Region, part.Value)),
        ];
        return footprint.Length > 0
            ? footprint
            : throw new InputException(
                $"the covariate {Name} does not overlap the sea of the images. Give one that covers it."
            );
    }

    /// <summary>Equal to nothing, so that a binary search ends after all the days up to this one.</summary>
    private readonly record struct After(double Day) : IComparable<double>
    {
        public int CompareTo(double other) => other <= Day ? 1 : -1;
    }
}
