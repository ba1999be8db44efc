using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>A few cells on a few days: one factor of a composite likelihood (Varin, Reid and Firth 2011).</summary>
internal sealed class LikelihoodSample
{
    private const int MostCells = 8;
    private const int MostDays = 8;

    // Each cell's mean is as good as unknown, beside anomalies of variance 1. Without that, the mean that was taken
    // from the same few weeks would hide the slow layer.
    private const double MeanVariance = 10;

    private readonly int _cells;
    private readonly int _days;
    private readonly Dense<double> _kmSquared;
    private readonly Dense<double> _contrastSquared;
    private readonly Dense<double> _lagDays;

    // For each value that was seen: the number of its cell, and of its day.
    private readonly int[] _cellOf;
    private readonly int[] _dayOf;
    private readonly double[] _values;

    /// <summary>
    /// Draws cells around a place and days around a day, at every distance from a pixel to the whole sea.
    /// </summary>
    /// <param name="series">Anomalies, scaled to a variance near 1.</param>
    /// <param name="usualLog10">The usual field.</param>
    /// <param name="centre">The cell at that place.</param>
    /// <param name="random">The draws.</param>
    public LikelihoodSample(SeaSeries series, float[] usualLog10, int centre, SplitMix random)
    {
        int[] cells = DrawCells(series.Sea, centre, random);
        int[] days = DrawDays(series, cells, random);
        _cells = cells.Length;
        _days = days.Length;
        Site[] sites = [.. cells.Select(cell => Site.Of(series.Sea, usualLog10, cell))];
        _kmSquared = Pairs(sites, (a, b) => Math.Pow(a.EastKm - b.EastKm, 2) + Math.Pow(a.NorthKm - b.NorthKm, 2));
        _contrastSquared = Pairs(sites, (a, b) => Math.Pow(a.UsualLog10 - b.UsualLog10, 2));
        _lagDays = Pairs(days, (a, b) => Math.Abs(series.Days[a] - series.Days[b]));
        int[] seen = [.. Enumerable.Range(0, _cells * _days).Where(pair => !float.IsNaN(ValueOf(pair)))];
        _cellOf = [.. seen.Select(pair => pair / _days)];
        _dayOf = [.. seen.Select(pair => pair % _days)];
        _values = [.. seen.Select(pair => (double)ValueOf(pair))];

        float ValueOf(int pair) => series.Values[days[pair % _days], cells[pair / _days]];
    }

    /// <summary>Returns the negative log likelihood, up to a constant, and writes its gradient.</summary>
    public double Loss(LayerParameters parameters, Span<double> gradient, Workspace room)
    {
        gradient.Clear();
        int count = _values.Length;
        Tabulate(parameters, room);
        Dense<double> system = room.System.Window(0, 0, count, 2 * count);
        WriteCovariance(parameters.Nugget, room, system);
        if (Cholesky.TryFactor(system) is not { } factor)
        {
            return double.PositiveInfinity;
        }

        // The derivative by the covariance C is (inv(C) - a a') / 2, with a = inv(C) y (Rasmussen and Williams 2006,
        // equation 5.9).
        Dense<double> whitening = system.Window(0, count, count, count);
        Dense<double> slope = room.Slope.Corner(count);
        slope.Clear();
        MatrixProduct.Add(slope, 1, whitening, whitening, Transpose.Left);
        Span<double> solved = stackalloc double[count];
        solved.Clear();
        RowKernels.AddCombination<double>(solved, _values, slope);
        RowKernels.AddOuter<double>(slope, solved, subtract: true);
        Differentiate(parameters, room, slope, gradient);
        return (factor.LogDeterminant() + TensorPrimitives.Dot<double>(solved, _values)) / 2;
    }

    private static Dense<double> Pairs<T>(T[] items, Func<T, T, double> measure)
    {
        var pairs = new Dense<double>(items.Length, items.Length);
        for (int a = 0; a < items.Length; a++)
        {
            for (int b = 0; b < items.Length; b++)
            {
                pairs[a, b] = measure(items[a], items[b]);
            }
        }

        return pairs;
    }

    private static int[] DrawCells(Sea sea, int centre, SplitMix random)
    {
        GridPoint middle = sea.PointOf(centre);
        double reachPixels = 2 * Math.Pow(Math.Max(1, Math.Sqrt(sea.Cells) / 2), random.NextDouble());
        List<int> cells = [centre];
        for (int attempt = 0; attempt < 20 * MostCells && cells.Count < MostCells; attempt++)
        {
            var point = new GridPoint(
                middle.X + (reachPixels * random.NextGaussian()),
                middle.Y + (reachPixels * random.NextGaussian())
            );
            if (sea.CellAt(point) is >= 0 and int cell && !cells.Contains(cell))
            {
                cells.Add(cell);
            }
        }

        return [.. cells];
    }

    /// <summary>
    /// Without replacement, by exponential keys. A day's chance grows with what it saw, and falls with its lag.
    /// </summary>
    private static int[] DrawDays(SeaSeries series, int[] cells, SplitMix random)
    {
        double middle = series.Days[random.Next(series.Count)];
        double[] keys = new double[series.Count];
        for (int day = 0; day < keys.Length; day++)
        {
            int seen = cells.Count(cell => !float.IsNaN(series.Values[day, cell]));
            keys[day] = -Math.Log(random.NextDouble()) * (1 + Math.Abs(series.Days[day] - middle)) / seen;
        }

        int[] days = [.. Enumerable.Range(0, series.Count)];
        Array.Sort(keys, days);
        return days[..Math.Min(MostDays, days.Length)];
    }

    /// <summary>
    /// The covariance is a sum of products of a table over pairs of cells and a table over pairs of days.
    /// </summary>
    private void Tabulate(LayerParameters parameters, Workspace room)
    {
        room.InSpace.Clear();
        for (int term = 0; term < LayerParameters.Terms; term++)
        {
            double perKmSquared = Math.Pow(parameters.RangeKm(term), -2);
            double perContrastSquared = Math.Pow(parameters.ContrastLog10(term), -2);
            Span<double> distances = room.Distances[term][..(_cells * _cells)];
            Span<double> covariances = room.Terms[term][..distances.Length];
            TensorPrimitives.Multiply(_kmSquared.Span, perKmSquared, distances);
            TensorPrimitives.MultiplyAdd(_contrastSquared.Span, perContrastSquared, distances, distances);
            TensorPrimitives.Sqrt(distances, distances);
            TensorPrimitives.Negate(distances, covariances);
            TensorPrimitives.Exp(covariances, covariances);
            TensorPrimitives.Multiply(covariances, parameters.Variance(term), covariances);
            Span<double> layer = room.InSpace[term / LayerParameters.TermsPerLayer][..distances.Length];
            TensorPrimitives.Add(layer, covariances, layer);
        }

        for (int layer = 0; layer < LayerParameters.Layers; layer++)
        {
            Span<double> inTime = room.InTime[layer][..(_days * _days)];
            TensorPrimitives.Divide(_lagDays.Span, -parameters.DecayDays(layer), inTime);
            TensorPrimitives.Max(inTime, -50, inTime);
            TensorPrimitives.Exp(inTime, inTime);
        }
    }

    /// <summary>Writes the upper triangle of the covariance, with the identity beside it.</summary>
    private void WriteCovariance(double nugget, Workspace room, Dense<double> system)
    {
        system.Clear();
        ReadOnlySpan<double> fastInSpace = room.InSpace[0],
            slowInSpace = room.InSpace[1];
        ReadOnlySpan<double> fastInTime = room.InTime[0],
            slowInTime = room.InTime[1];
        for (int a = 0; a < _values.Length; a++)
        {
            Span<double> row = system[a];
            for (int b = a; b < _values.Length; b++)
            {
                int cells = (_cellOf[a] * _cells) + _cellOf[b];
                int days = (_dayOf[a] * _days) + _dayOf[b];
                double mean = _cellOf[a] == _cellOf[b] ? MeanVariance : 0;
                row[b] = (fastInSpace[cells] * fastInTime[days]) + (slowInSpace[cells] * slowInTime[days]) + mean;
            }

            row[a] += nugget;
            row[_values.Length + a] = 1;
        }
    }

    private void Differentiate(LayerParameters parameters, Workspace room, Dense<double> slope, Span<double> gradient)
    {
        Span<double> byTable = stackalloc double[MostCells * MostCells];
        for (int layer = 0; layer < LayerParameters.Layers; layer++)
        {
            byTable.Clear();
            double byLag = SumOverDays(slope, room.InSpace[layer], room.InTime[layer], byTable);
            double decayDays = parameters.DecayDays(layer);
            gradient[LayerParameters.DecayIndex(layer)] =
                byLag * (decayDays - LayerParameters.LeastDecayDays) / (decayDays * decayDays);
            for (int size = 0; size < LayerParameters.TermsPerLayer; size++)
            {
                DifferentiateTerm(parameters, (layer * LayerParameters.TermsPerLayer) + size, room, byTable, gradient);
            }
        }

        for (int i = 0; i < _values.Length; i++)
        {
            gradient[LayerParameters.NuggetIndex] += parameters.Nugget * slope[i, i] / 2;
        }
    }

    /// <summary>
    /// Finds the derivative by each entry of a layer's table in space, and returns that by minus its rate of decay.
    /// </summary>
    private double SumOverDays(
        Dense<double> slope,
        ReadOnlySpan<double> inSpace,
        ReadOnlySpan<double> inTime,
        Span<double> byTable
    )
    {
        ReadOnlySpan<double> lagDays = _lagDays.Span;
        double byLag = 0;
        for (int a = 0; a < _values.Length; a++)
        {
            ReadOnlySpan<double> row = slope[a];
            byTable[_cellOf[a] * (_cells + 1)] += row[a] / 2;
            for (int b = a + 1; b < row.Length; b++)
            {
                int cells = (_cellOf[a] * _cells) + _cellOf[b];
                int days = (_dayOf[a] * _days) + _dayOf[b];
                double weight = row[b] * inTime[days];
                byTable[cells] += weight;
                byLag += weight * inSpace[cells] * lagDays[days];
            }
        }

        return byLag;
    }

    private void DifferentiateTerm(
        LayerParameters parameters,
        int term,
        Workspace room,
        ReadOnlySpan<double> byTable,
        Span<double> gradient
    )
    {
        double byVariance = 0,
            byRange = 0,
            byContrast = 0;
        ReadOnlySpan<double> kmSquared = _kmSquared.Span,
            contrastSquared = _contrastSquared.Span;
        for (int pair = 0; pair < kmSquared.Length; pair++)
        {
            double weight = byTable[pair] * room.Terms[term, pair];
            double perDistance = weight / Math.Max(1e-9, room.Distances[term, pair]);
            byVariance += weight;
            byRange += perDistance * kmSquared[pair];
            byContrast += perDistance * contrastSquared[pair];
        }

        gradient[LayerParameters.VarianceIndex(term)] = byVariance;
        gradient[LayerParameters.RangeIndex(term)] = byRange / Math.Pow(parameters.RangeKm(term), 2);
        gradient[LayerParameters.ContrastIndex(term)] = byContrast / Math.Pow(parameters.ContrastLog10(term), 2);
    }

    /// <summary>The room that one thread needs. Each table has a row for each term or layer.</summary>
    internal sealed class Workspace
    {
        private const int MostValues = MostCells * MostDays;

        public Dense<double> Distances { get; } = new(LayerParameters.Terms, MostCells * MostCells);

        public Dense<double> Terms { get; } = new(LayerParameters.Terms, MostCells * MostCells);

        public Dense<double> InSpace { get; } = new(LayerParameters.Layers, MostCells * MostCells);

        public Dense<double> InTime { get; } = new(LayerParameters.Layers, MostDays * MostDays);

        public Dense<double> System { get; } = new(MostValues, 2 * MostValues);

        public Dense<double> Slope { get; } = new(MostValues, MostValues);
    }
}
