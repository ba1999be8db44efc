using BenchmarkDotNet.Attributes;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Benchmarks.Onboard;

/// <summary>The factor of a fresh copy on one thread, in double, at the sizes of a survey, of the estimator's state and of a large merge.</summary>
public class CholeskyBenchmarks
{
    private const int Repeats = 20;

    private Dense<double> _matrix,
        _factor;
    private Matrix<double> _mathNet;
    private Numpy _numpy;

    [Params(96, 296, 1000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Control.UseSingleThread();
        _mathNet = Matrix<double>.Build.Dense(Size, Size, (i, j) => 1.0 / (1 + Math.Abs(i - j)));
        _matrix = new(_mathNet.ToRowMajorArray(), Size, Size);
        _factor = new(Size, Size);
        _numpy = new(threads: 1);
        _numpy.Run(
            $"from scipy.linalg.lapack import dpotrf\ni = np.arange({Size})\na = np.asfortranarray(1 / (1 + abs(i[:, None] - i)))\nf = a.copy('F')"
        );
    }

    [GlobalCleanup]
    public void Cleanup() => _numpy.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Repeats)]
    public void OpenBlas() =>
        _numpy.Run($"for _ in range({Repeats}): f[:] = a; dpotrf(f, lower=1, clean=0, overwrite_a=1)");

    [Benchmark]
    public bool ChlEdge()
    {
        _matrix.CopyTo(_factor);
        return Cholesky.TryFactor(_factor) is not null;
    }

    [Benchmark]
    public object MathNet() => _mathNet.Cholesky();
}
