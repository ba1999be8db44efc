using System.Numerics;
using BenchmarkDotNet.Attributes;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Benchmarks.Onboard;

/// <summary>The matrix product on one thread, at the shapes of a block of the map, of the planner's set-up, and of an archive's Gram matrix.</summary>
[GenericTypeArguments(typeof(float))]
[GenericTypeArguments(typeof(double))]
public class ProductBenchmarks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Repeats = 10;

    private Dense<T> _left,
        _right,
        _result;
    private Matrix<T> _mathNetLeft,
        _mathNetRight,
        _mathNetResult;
    private Numpy _numpy;

    [Params("96x296x296", "400x600x400", "300x2754x300")]
    public string Shape { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Control.UseSingleThread();
        int[] sides = [.. Shape.Split('x').Select(int.Parse)];
        _mathNetLeft = Matrix<T>.Build.Random(sides[0], sides[1], 1);
        _mathNetRight = Matrix<T>.Build.Random(sides[1], sides[2], 2);
        _mathNetResult = Matrix<T>.Build.Dense(sides[0], sides[2]);
        _left = new(_mathNetLeft.ToRowMajorArray(), sides[0], sides[1]);
        _right = new(_mathNetRight.ToRowMajorArray(), sides[1], sides[2]);
        _result = new(sides[0], sides[2]);
        _numpy = new(threads: 1);
        _numpy.Run(
            $"m, k, n = {string.Join(',', sides)}\na, b, c = (np.random.randn(*shape).astype('{(typeof(T) == typeof(float) ? "f4" : "f8")}') for shape in [(m, k), (k, n), (m, n)])"
        );
    }

    [GlobalCleanup]
    public void Cleanup() => _numpy.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Repeats)]
    public void OpenBlas() => _numpy.Run($"for _ in range({Repeats}): np.matmul(a, b, out=c)");

    [Benchmark]
    public void ChlEdge()
    {
        _result.Clear();
        MatrixProduct.Add(_result, T.One, _left, _right);
    }

    [Benchmark]
    public void MathNet() => _mathNetLeft.Multiply(_mathNetRight, _mathNetResult);
}
