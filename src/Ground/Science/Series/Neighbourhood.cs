using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Series;

/// <summary>A Gaussian mean over the water around each cell, which a coast does not dilute. One instance serves one thread.</summary>
internal sealed class Neighbourhood
{
    private readonly SeaBlur _blur;
    private readonly float[] _water;

    public Neighbourhood(Sea sea, double sigmaPixels)
    {
        _blur = new(sea, sigmaPixels);
        _water = [.. Enumerable.Repeat(1f, sea.Cells)];
        _blur.Sum(_water);
    }

    /// <summary>Replaces a field that has no gaps.</summary>
    public void Average(Span<float> field)
    {
        _blur.Sum(field);
        TensorPrimitives.Divide(field, _water, field);
    }
}
