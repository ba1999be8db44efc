using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>
/// Lloyd's algorithm with Hamerly's (2010) bounds. The answer is Lloyd's, but a point is not measured again until the
/// centres have moved far enough that it might change sides, and most never are.
/// </summary>
internal sealed class KMeans
{
    private const int MostRounds = 300;

    private readonly Dense<float> _points;
    private readonly Dense<double> _sums;
    private readonly int[] _sizes;
    private readonly double[] _wide;

    // No point is further than its upper bound from its own centre, or nearer than its lower bound to any other.
    private readonly float[] _upper;
    private readonly float[] _lower;

    private KMeans(Dense<float> points, Dense<float> centres)
    {
        _points = points;
        Centres = centres;
        _sums = new(centres.Rows, points.Columns);
        _sizes = new int[centres.Rows];
        _wide = new double[points.Columns];
        _upper = new float[points.Rows];
        _lower = new float[points.Rows];
        Labels = new int[points.Rows];
        Array.Fill(Labels, -1);
    }

    /// <summary>Each point's cluster.</summary>
    public int[] Labels { get; }

    /// <summary>A row for each cluster.</summary>
    public Dense<float> Centres { get; }

    /// <summary>The sum of squared distances from the points to their centres.</summary>
    public double Inertia { get; private set; }

    public int Rounds { get; private set; }

    /// <summary>The best of several starts. Points are rows. There are fewer clusters than asked for only if there are fewer distinct points.</summary>
    public static KMeans Fit(Dense<float> points, int count, int starts, ulong seed, CancellationToken cancel = default)
    {
        var fits = new KMeans[starts];
        Parallel.For(0, starts, new() { CancellationToken = cancel }, start =>
            fits[start] = From(points, Seeds(points, count, new((seed << 16) + (ulong)start)))
        );
        return fits.MinBy(fit => fit.Inertia)!;
    }

    /// <summary>Iterates from given centres until no point changes cluster.</summary>
    public static KMeans From(Dense<float> points, Dense<float> centres)
    {
        var fit = new KMeans(points, centres.Clone());
        float[] moves = new float[centres.Rows];
        while (fit.Reassign(moves) > 0 && fit.Rounds++ < MostRounds)
        {
            fit.ReviveEmpty();
            fit.MoveCentres(moves);
        }

        for (int point = 0; point < points.Rows; point++)
        {
            fit.Inertia += Math.Pow(fit.Distance(point, fit.Labels[point]), 2);
        }

        return fit;
    }

    /// <summary>K-means++ (Arthur and Vassilvitskii 2007): each seed is drawn in proportion to its squared distance from those before.</summary>
    private static Dense<float> Seeds(Dense<float> points, int count, SplitMix random)
    {
        var seeds = new Dense<float>(count, points.Columns);
        double[] squares = [.. Enumerable.Repeat(double.PositiveInfinity, points.Rows)];
        int found = 0;
        for (int next = random.Next(points.Rows); next >= 0 && found < count; found++)
        {
            points[next].CopyTo(seeds[found]);
            for (int point = 0; point < points.Rows; point++)
            {
                double distance = TensorPrimitives.Distance<float>(points[point], seeds[found]);
                squares[point] = Math.Min(squares[point], distance * distance);
            }

            double left = random.NextDouble() * squares.Sum();
            next = Array.FindIndex(squares, square => (left -= square) < 0);
        }

        return seeds.Window(0, 0, found, points.Columns);
    }

    private float Distance(int point, int cluster) =>
        TensorPrimitives.Distance<float>(_points[point], Centres[cluster]);

    /// <returns>How many points changed cluster.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Reassign(float[] moves)
    {
        float[] othersMove =
        [
            .. moves.Select((_, own) => moves.Where((_, other) => other != own).DefaultIfEmpty().Max()),
        ];
        int changes = 0;
        for (int point = 0; point < Labels.Length; point++)
        {
            int own = Labels[point];
            if (own >= 0)
            {
                _upper[point] += moves[own];
                _lower[point] -= othersMove[own];
                if (_upper[point] <= _lower[point] || (_upper[point] = Distance(point, own)) <= _lower[point])
                {
                    continue;
                }
            }

            int best = own;
            float nearest = own < 0 ? float.PositiveInfinity : _upper[point];
            float second = float.PositiveInfinity;
            for (int cluster = 0; cluster < _sizes.Length; cluster++)
            {
                float distance = cluster == own ? float.PositiveInfinity : Distance(point, cluster);
                second = Math.Min(second, Math.Max(nearest, distance));
                if (distance < nearest)
                {
                    best = cluster;
                    nearest = distance;
                }
            }

            _upper[point] = nearest;
            _lower[point] = second;
            if (best != own)
            {
                Transfer(point, best);
                changes++;
            }
        }

        return changes;
    }

    /// <summary>The sums are kept up as points come and go, in double precision so that they do not drift.</summary>
    private void Transfer(int point, int cluster)
    {
        TensorPrimitives.ConvertTruncating<float, double>(_points[point], _wide);
        if (Labels[point] is >= 0 and int old)
        {
            TensorPrimitives.Subtract(_sums[old], _wide, _sums[old]);
            _sizes[old]--;
        }

        TensorPrimitives.Add(_sums[cluster], _wide, _sums[cluster]);
        _sizes[cluster]++;
        Labels[point] = cluster;
    }

    /// <summary>A cluster that has lost all its points starts again from the point that is served worst.</summary>
    private void ReviveEmpty()
    {
        while (Array.IndexOf(_sizes, 0) is >= 0 and int empty)
        {
            int worst = Enumerable
                .Range(0, Labels.Length)
                .Where(point => _sizes[Labels[point]] > 1)
                .MaxBy(point => Distance(point, Labels[point]));
            Transfer(worst, empty);
            _upper[worst] = float.PositiveInfinity;
            _lower[worst] = 0;
        }
    }

    private void MoveCentres(float[] moves)
    {
        float[] centre = new float[_points.Columns];
        for (int cluster = 0; cluster < _sizes.Length; cluster++)
        {
            TensorPrimitives.Divide(_sums[cluster], _sizes[cluster], _wide);
            TensorPrimitives.ConvertTruncating<double, float>(_wide, centre);
            moves[cluster] = TensorPrimitives.Distance<float>(centre, Centres[cluster]);
            centre.CopyTo(Centres[cluster]);
        }
    }
}
