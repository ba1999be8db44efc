using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Tests.Science.Statistics;

/// <summary>A sea with a known answer: a season, plus plane waves whose amplitudes are each a first-order autoregression, plus white noise.</summary>
internal sealed record SyntheticSea(int Rows = 16, int Columns = 20, int Images = 96)
{
    public static readonly DateTimeOffset Start = new(2010, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private const int Waves = 120;

    /// <summary>Zero for calendar months.</summary>
    public int StepDays { get; init; }

    public double AnomalySd { get; init; } = 0.2;

    public double NoiseSd { get; init; } = 0.02;

    /// <summary>The anomaly's correlation from one image to the next.</summary>
    public double Persistence { get; init; } = 0.7;

    /// <summary>About the share of the sea that clouds hide.</summary>
    public double Cloud { get; init; } = 0.25;

    /// <summary>Whether a row and column are water. By default, all but one corner.</summary>
    public Func<int, int, bool> IsWater { get; init; } = (row, column) => row + column > 2;

    public ulong Seed { get; init; } = 1;

    public GeoGrid Grid => new(new(20, 60), 0.04, 0.04, Rows, Columns);

    public static double Season(double day) =>
        -0.3 + (0.3 * double.CosPi(2 * day / 365.2425)) + (0.1 * double.SinPi(4 * day / 365.2425));

    /// <summary>Chlorophyll with its clouds, and log10 of it without them.</summary>
    public (Archive Archive, SeaSeries Truth) Make()
    {
        var random = new SplitMix(Seed);
        var sea = new Sea(
            Grid,
            [.. Enumerable.Range(0, Rows * Columns).Select(pixel => IsWater(pixel / Columns, pixel % Columns))]
        );
        Dense<float> waves = PlaneWaves(sea, random),
            values = MatrixProduct.Of(Amplitudes(Persistence, random), waves),
            clouds = MatrixProduct.Of(Amplitudes(0, random), waves);
        var images = new Image[Images];
        for (int image = 0; image < Images; image++)
        {
            images[image] = new(TimeOf(image), TimeOf(image + 1), new float[Grid.Pixels]);
            Array.Fill(images[image].Values, float.NaN);
            double season = Season(SeaSeries.DaysOf(images[image].Time)),
                ceiling = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - Cloud);
            for (int cell = 0; cell < sea.Cells; cell++)
            {
                values[image, cell] = (float)(
                    season + (AnomalySd * values[image, cell]) + (NoiseSd * random.NextGaussian())
                );
                images[image].Values[sea.PixelOf(cell)] =
                    clouds[image, cell] > ceiling ? float.NaN : float.Exp10(values[image, cell]);
            }
        }

        return (
            new(Grid, Quantity.Chlorophyll, images),
            new(sea, [.. images.Select(image => SeaSeries.DaysOf(image.Time))], values)
        );
    }

    public DateTimeOffset TimeOf(int image) => StepDays == 0 ? Start.AddMonths(image) : Start.AddDays(image * StepDays);

    /// <summary>Wavelengths from 15 to 200 pixels, scaled so that unit amplitudes give a field of unit variance.</summary>
    private static Dense<float> PlaneWaves(Sea sea, SplitMix random)
    {
        var waves = new Dense<float>(Waves, sea.Cells);
        for (int wave = 0; wave < Waves; wave += 2)
        {
            (double north, double east) = double.SinCosPi(2 * random.NextDouble());
            double number = Math.Tau / (15 * Math.Pow(200.0 / 15, random.NextDouble()));
            float[] phases =
            [
                .. Enumerable
                    .Range(0, sea.Cells)
                    .Select(sea.PointOf)
                    .Select(point => (float)(number * ((east * point.X) + (north * point.Y)))),
            ];
            TensorPrimitives.SinCos<float>(phases, waves[wave], waves[wave + 1]);
        }

        TensorPrimitives.Multiply(waves.Span, MathF.Sqrt(2f / Waves), waves.Span);
        return waves;
    }

    private Dense<float> Amplitudes(double persistence, SplitMix random)
    {
        var amplitudes = new Dense<float>(Images, Waves);
        Span<float> all = amplitudes.Span;
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = (float)(
                i < Waves
                    ? random.NextGaussian()
                    : (persistence * all[i - Waves])
                        + (Math.Sqrt(1 - (persistence * persistence)) * random.NextGaussian())
            );
        }

        return amplitudes;
    }
}
