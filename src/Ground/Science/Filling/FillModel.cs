using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>What one image's gaps are kriged from.</summary>
/// <param name="Expected">The seasonal cycle, plus what the neighbouring images suggest.</param>
/// <param name="Patterns">A row for each cell: its loadings on the patterns in which the image may depart from that.</param>
internal sealed record ImagePrior(float[] Expected, Dense<float> Patterns);

/// <summary>What a whole archive says of any one of its images: the season, the modes, and each cell's variability.</summary>
internal sealed class FillModel
{
    private const int MostModes = 22;

    // The neighbouring images' anomaly and the season's own pattern may also be stronger or weaker than expected.
    private const float GuideSd = 1;
    private const float SeasonSd = 0.3f;

    private readonly SeaSeries _series;
    private readonly SeasonalCycle _cycle;
    private readonly NeighbouringImages _guide;
    private readonly Dense<float> _rough;
    private readonly Dense<float> _amplitudes;
    private readonly Dense<float> _loadings;

    public FillModel(SeaSeries series, Job job)
    {
        _series = series;
        _cycle = SeasonalCycle.Fit(series, job.Cancel).Cycle;
        SeaSeries anomalies = _cycle.Anomalies(series);
        _guide = new(anomalies, job);
        _rough = RoughFill.Of(anomalies, job);
        _amplitudes = LeadingModes.InTime(_rough, Math.Min(MostModes, series.Count / 3));
        _loadings = MatrixProduct.Of(_amplitudes, _rough);

        SeaSeries speckle = PixelNoise.Of(anomalies, job);
        NoiseSd = CellSpread.Of(speckle);
        TensorPrimitives.Subtract(anomalies.Values.Span, speckle.Values.Span, speckle.Values.Span);
        Sd = CellSpread.Of(speckle);
    }

    public int Modes => _amplitudes.Rows;

    public int Patterns => Modes + 2;

    /// <summary>The size of each cell's anomaly, without its speckle.</summary>
    public float[] Sd { get; }

    /// <summary>The size of each cell's departure from its neighbours.</summary>
    public float[] NoiseSd { get; }

    /// <param name="image">The image.</param>
    /// <param name="patterns">Room for the patterns, with a row for each cell.</param>
    public ImagePrior For(int image, Dense<float> patterns)
    {
        float[] season = _cycle.At(_series.Days[image]),
            guide = _guide.At(image),
            expected = new float[season.Length];
        TensorPrimitives.Add<float>(season, guide, expected);
        float[] own = [.. Enumerable.Range(0, Modes).Select(mode => _amplitudes[mode, image])];
        float scale = 1 / MathF.Sqrt(_series.Count),
            level = TensorPrimitives.Average<float>(season);
        for (int cell = 0; cell < season.Length; cell++)
        {
            // The image's own share is taken out of each mode, or its rough fill would vouch for itself.
            Span<float> row = patterns[cell];
            float rough = _rough[image, cell];
            for (int mode = 0; mode < own.Length; mode++)
            {
                row[mode] = scale * (_loadings[mode, cell] - (own[mode] * rough));
            }

            row[^2] = GuideSd * guide[cell];
            row[^1] = SeasonSd * (season[cell] - level);
        }

        return new(expected, patterns);
    }
}
