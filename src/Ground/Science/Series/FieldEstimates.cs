using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>An estimate for each cell at some times, with its standard deviation. Chlorophyll is in log10, and nothing is NaN.</summary>
internal sealed record FieldEstimates(SeaSeries Mean, Dense<float> Sd)
{
    /// <summary>The estimate in the quantity's own units, and then its standard deviation.</summary>
    public Layer[] Layers(Quantity quantity)
    {
        float[][] means = new float[Mean.Count][],
            sds = new float[Mean.Count][];
        Parallel.For(0, Mean.Count, image =>
        {
            float[] field = Mean.Values[image].ToArray();
            if (quantity.IsChlorophyll)
            {
                TensorPrimitives.Exp10<float>(field, field);
            }

            means[image] = Mean.Sea.ToImage(field);
            sds[image] = Mean.Sea.ToImage(Sd[image]);
        });
        Layer sd = quantity.IsChlorophyll
            ? new("sd_log10", "1", "standard deviation of log10 chlorophyll", sds)
            : new($"{quantity.Name}_sd", quantity.Units, $"standard deviation of {quantity.Name}", sds);
        return [Layer.Of(quantity, means), sd];
    }
}
