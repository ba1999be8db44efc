using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>A prior, and what the fleet's readings make of it at one time.</summary>
internal sealed record FleetMap(Prior Prior, DateTimeOffset Time, Estimate[] Merged)
{
    public float[] Log10 => Array.ConvertAll(Merged, cell => (float)cell.Log10);

    public float[] SdLog10 => Array.ConvertAll(Merged, cell => (float)cell.SdLog10);

    public float[] PriorLog10 =>
        [.. Enumerable.Range(0, Merged.Length).Select(cell => (float)Prior.At(Time).Log10(cell))];

    public float[] AnomalyLog10 => [.. Log10.Zip(PriorLog10, (merged, prior) => merged - prior)];
}
