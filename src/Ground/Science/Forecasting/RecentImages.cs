using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// What the images so far say of the next one: the usual field, and the departures from it of composites of a few
/// spans and scales. A cell under cloud keeps what it last showed, so no gap needs filling.
/// </summary>
internal sealed class RecentImages
{
    // A composite holds until its weight has fallen to about this.
    private const float CompositeFloor = 0.02f;

    // The first images have too little before them to be judged by.
    private const int ImagesBeforeErrors = 3;

    private static readonly double[] SpanSteps = [0.5, 2, 6];

    private readonly int _cells;
    private readonly Neighbourhood?[] _scales;
    private readonly Neighbourhood[] _usualScales;
    private readonly Neighbourhood _errorScale;
    private readonly SeaBlur _patch;
    private readonly RunningComposite _whole;
    private readonly RunningComposite _squaredErrors;
    private readonly RunningComposite[] _recent;
    private readonly float[] _errorSd;

    /// <param name="sea">The cells.</param>
    /// <param name="usualSteps">The memory of the usual field, and of each cell's errors.</param>
    public RecentImages(Sea sea, double usualSteps)
    {
        _cells = sea.Cells;
        _scales = [null, new(sea, 1), new(sea, 3)];
        _usualScales = [new(sea, 6), new(sea, 2)];
        _errorScale = new(sea, 1.5);
        _patch = new(sea, 3);
        _whole = new(_cells, usualSteps);
        _squaredErrors = new(_cells, usualSteps);
        _recent = [.. SpanSteps.Select(span => new RunningComposite(_cells, span))];
        _errorSd = new float[_cells];
        Usual = new float[_cells];
        Predictors = new(2 * Plain, _cells);
    }

    /// <summary>How many images have shown something.</summary>
    public int Count { get; private set; }

    public float[] Usual { get; }

    /// <summary>
    /// A row for each composite at each scale, and for the usual field's own fine structure. Each then comes again
    /// times the log of the cell's error, so that a noisy coast can be weighed otherwise than the open sea.
    /// </summary>
    public Dense<float> Predictors { get; }

    private int Plain => (_recent.Length * _scales.Length) + _scales.Length - 1;

    /// <summary>The middle span at the middle scale: a fair forecast that needs no fitting.</summary>
    private ReadOnlySpan<float> RoughDeparture => Predictors[_scales.Length + 1];

    /// <summary>Moves on to an image some steps after the last, and works out its predictors.</summary>
    public void Advance(int steps)
    {
        _whole.Age(steps);
        _squaredErrors.Age(steps);
        FindUsual();
        int row = 0;
        foreach (RunningComposite composite in _recent)
        {
            composite.Age(steps - 1);
            Array.ForEach(_scales, scale => composite.Departure(Usual, scale, CompositeFloor, Predictors[row++]));
            composite.Age(1);
        }

        foreach (Neighbourhood scale in _scales.OfType<Neighbourhood>())
        {
            Span<float> fine = Predictors[row++];
            Usual.CopyTo(fine);
            scale.Average(fine);
            TensorPrimitives.Subtract(Usual, fine, fine);
        }

        float[] logError = FindErrors();
        for (row = 0; row < Plain; row++)
        {
            TensorPrimitives.Multiply(Predictors[row], logError, Predictors[Plain + row]);
        }
    }

    /// <summary>Takes in the image that <see cref="Advance"/> moved on to, with its gaps.</summary>
    public void Add(ReadOnlySpan<float> image)
    {
        float[] surprise = new float[_cells];
        TensorPrimitives.Subtract(image, Usual, surprise);
        TensorPrimitives.Subtract(surprise, RoughDeparture, surprise);
        ReadOnlySpan<float> tamed = _squaredErrors.Mean > 0 ? Tamed(image, surprise) : image;
        foreach (RunningComposite composite in _recent)
        {
            composite.Add(tamed);
        }

        _whole.Add(image);
        if (++Count > ImagesBeforeErrors)
        {
            TensorPrimitives.Multiply(surprise, surprise, surprise);
            _squaredErrors.Add(surprise);
        }
    }

    /// <summary>From the whole sea's mean down to each cell's own, each scale correcting the one before.</summary>
    private void FindUsual()
    {
        const float NeighbourhoodFloor = 0.5f;
        const float CellFloor = 2;
        float[] departure = new float[_cells];
        Array.Fill(Usual, _whole.Mean);
        foreach (Neighbourhood? scale in (Neighbourhood?[])[.. _usualScales, null])
        {
            _whole.Departure(Usual, scale, scale is null ? CellFloor : NeighbourhoodFloor, departure);
            TensorPrimitives.Add(Usual, departure, Usual);
        }
    }

    /// <summary>Sets each cell's usual error, and gives its logarithm relative to the whole sea's.</summary>
    private float[] FindErrors()
    {
        float variance = Math.Max(1e-12f, _squaredErrors.Mean);
        float[] field = [.. Enumerable.Repeat(variance, _cells)];
        _squaredErrors.Departure(field, _errorScale, floor: 1, _errorSd);
        for (int cell = 0; cell < _cells; cell++)
        {
            _errorSd[cell] = MathF.Sqrt(Math.Max(1e-4f * variance, variance + _errorSd[cell]));
            field[cell] = MathF.Log(_errorSd[cell] / MathF.Sqrt(variance));
        }

        return field;
    }

    /// <summary>A surprise that a whole patch shares is news. What a pixel adds to that is held within its usual error.</summary>
    private float[] Tamed(ReadOnlySpan<float> image, float[] surprise)
    {
        float[] tamed = new float[_cells];
        _patch.Mean(surprise, CompositeFloor, tamed);
        for (int cell = 0; cell < _cells; cell++)
        {
            float own = surprise[cell] - tamed[cell];
            tamed[cell] = image[cell] - own + (_errorSd[cell] * MathF.Tanh(own / _errorSd[cell]));
        }

        return tamed;
    }
}
