using ChlEdge.Ground.Progress;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>A quick fill of anomalies, each image from itself alone, which is good enough to find modes and regional means.</summary>
internal static class RoughFill
{
    private const int ImagesPerStep = 8;

    public static Dense<float> Of(SeaSeries anomalies, Job job)
    {
        var filled = new Dense<float>(anomalies.Count, anomalies.Sea.Cells);
        int[][] steps = [.. Enumerable.Range(0, anomalies.Count).Chunk(ImagesPerStep)];
        job.For(
            "smoothing images",
            steps.Length,
            () => filled,
            (step, into) =>
                Eofs.FillGaps(anomalies.Select(steps[step]))
                    .CopyTo(into.Window(steps[step][0], 0, steps[step].Length, into.Columns))
        );
        return filled;
    }
}
