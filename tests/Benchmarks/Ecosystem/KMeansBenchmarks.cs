using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Benchmarks.Ecosystem;

/// <summary>The filled Oman archive in single precision, from the same centres to the same labels. CHLEDGE_OMAN names its folder.</summary>
public class KMeansBenchmarks
{
    internal static readonly Lazy<Archive> Oman = new(() =>
        ArchiveReader.Read(new([Environment.GetEnvironmentVariable("CHLEDGE_OMAN") ?? "oman"]), NullLogger.Instance)
    );

    private static readonly Lazy<Dense<float>> Points = new(() =>
        CellHistories.Of(GapFill.Filled(SeaSeries.From(Oman.Value), Job.Quiet())).Points
    );

    private Dense<float> _centres;
    private Numpy _numpy;

    [Params(5, 12)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Dense<float> points = Points.Value;
        int apart = points.Rows / Count;
        _centres = new(
            [.. Enumerable.Range(0, Count).SelectMany(centre => points[centre * apart].ToArray())],
            Count,
            points.Columns
        );
        var ours = KMeans.From(points, _centres);

        // scipy has no test of convergence, so it is told how many rounds are needed.
        string file = Path.GetTempFileName();
        File.WriteAllBytes(
            file,
            [.. MemoryMarshal.AsBytes(points.Span), .. MemoryMarshal.AsBytes(ours.Labels.AsSpan())]
        );
        _numpy = new(Environment.ProcessorCount);
        _numpy.Run(
            $"""
            from scipy.cluster.vq import kmeans2
            x, ours = np.split(np.fromfile('{file}', 'f4'), [{points.Span.Length}])
            x = x.reshape(-1, {points.Columns})
            fit = lambda: kmeans2(x, x[::{apart}][:{Count}].copy(), iter={ours.Rounds
                + 1}, minit='matrix', check_finite=False)
            assert (fit()[1] == ours.view('i4')).mean() > 0.99
            """
        );
        File.Delete(file);
    }

    [GlobalCleanup]
    public void Cleanup() => _numpy.Dispose();

    [Benchmark(Baseline = true)]
    public void Scipy() => _numpy.Run("fit()");

    [Benchmark]
    public double ChlEdge() => KMeans.From(Points.Value, _centres).Inertia;
}
