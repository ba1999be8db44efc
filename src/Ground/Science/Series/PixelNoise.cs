using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>The pixel-to-pixel noise of a series.</summary>
internal static class PixelNoise
{
    /// <summary>Each value less the mean of those around it.</summary>
    public static SeaSeries Of(SeaSeries departures, Job job)
    {
        var speckle = new Dense<float>(departures.Count, departures.Sea.Cells);
        job.For(
            "measuring noise",
            departures.Count,
            () => new SeaBlur(departures.Sea, 1),
            (image, blur) =>
            {
                blur.Mean(departures.Values[image], 1e-6f, speckle[image]);
                TensorPrimitives.Subtract(departures.Values[image], speckle[image], speckle[image]);
            }
        );
        return departures with { Values = speckle };
    }
}
