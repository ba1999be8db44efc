using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Link.Packs;

/// <summary>
/// Codes a run of fields, each as what is left once the two before it have predicted its departure from the usual.
/// A forecast is a fast anomaly and a slow one that fade, so after two of its fields the rest cost almost nothing.
/// </summary>
internal sealed class FieldChain(Sea sea, ReadOnlyMemory<float> usual, IBitCoder coder)
{
    // Each weight is sent in one byte, in these units.
    private const float WeightUnit = 1 / 32f;

    // What is left is near zero, so the land beside it settles quickly.
    private const int LandPasses = 4;

    private readonly FieldCoder _fields = new(sea, coder);
    private float[] _last = new float[sea.Cells];
    private float[] _beforeLast = new float[sea.Cells];

    /// <summary>Starts a new run from a field that was coded already.</summary>
    public void Restart(ReadOnlySpan<float> field)
    {
        _beforeLast = new float[sea.Cells];
        _last = Departure(field);
    }

    /// <summary>
    /// Writes the weights to the heads and the rest to the coder, and returns the field as the reader will get it.
    /// </summary>
    public float[] Write(BinaryWriter heads, ReadOnlySpan<float> field, float step)
    {
        float[] departure = Departure(field);
        (sbyte last, sbyte beforeLast) = BestWeights(departure);
        heads.Write(last);
        heads.Write(beforeLast);
        float[] predicted = Predict(last, beforeLast);
        TensorPrimitives.Subtract(departure, predicted, departure);
        return Advance(predicted, _fields.Write(departure, step, LandPasses));
    }

    public float[] Read(BinaryReader heads, float step) =>
        Advance(Predict(heads.ReadSByte(), heads.ReadSByte()), _fields.Read(step));

    private static sbyte Rounded(double weight) =>
        (sbyte)Math.Clamp(Math.Round(weight / WeightUnit), -sbyte.MaxValue, sbyte.MaxValue);

    private float[] Departure(ReadOnlySpan<float> field)
    {
        float[] departure = new float[sea.Cells];
        TensorPrimitives.Subtract(field, usual.Span, departure);
        return departure;
    }

    /// <summary>
    /// Least squares, with a slight ridge. The second weight is rounded first, so that the first can make up for it.
    /// </summary>
    private (sbyte Last, sbyte BeforeLast) BestWeights(float[] departure)
    {
        double ridge = 1e-6 * sea.Cells;
        double lastSquared = TensorPrimitives.SumOfSquares<float>(_last) + ridge;
        double beforeSquared = TensorPrimitives.SumOfSquares<float>(_beforeLast) + ridge;
        double overlap = TensorPrimitives.Dot<float>(_last, _beforeLast);
        double onLast = TensorPrimitives.Dot<float>(_last, departure);
        double onBefore = TensorPrimitives.Dot<float>(_beforeLast, departure);
        double determinant = (lastSquared * beforeSquared) - (overlap * overlap);
        sbyte beforeLast = Rounded(determinant > 0 ? ((onBefore * lastSquared) - (onLast * overlap)) / determinant : 0);
        return (Rounded((onLast - (beforeLast * WeightUnit * overlap)) / lastSquared), beforeLast);
    }

    private float[] Predict(sbyte last, sbyte beforeLast)
    {
        float[] predicted = new float[sea.Cells];
        TensorPrimitives.Multiply(_last, last * WeightUnit, predicted);
        TensorPrimitives.MultiplyAdd(_beforeLast, beforeLast * WeightUnit, predicted, predicted);
        return predicted;
    }

    private float[] Advance(float[] predicted, float[] rest)
    {
        TensorPrimitives.Add(predicted, rest, predicted);
        _beforeLast = _last;
        _last = predicted;
        TensorPrimitives.Add(predicted, usual.Span, rest);
        return rest;
    }
}
