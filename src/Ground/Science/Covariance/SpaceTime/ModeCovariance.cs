using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>
/// Projects a space-time correlation on some modes: L' C L, without ever forming the cells x cells matrix C. Modes are
/// smooth, so a large sea is first gathered into a few hundred square blocks.
/// </summary>
internal sealed class ModeCovariance
{
    private const int MostBlocks = 500;
    private const int TableSize = 128;

    // The mean distance between two points of a unit square.
    private const double MeanChord = 0.5214;

    private readonly Dense<double> _sums;
    private readonly Dense<double> _gram;
    private readonly Dense<float> _tablePlaces;
    private readonly double _reachKm;
    private readonly double _withinKm;

    /// <param name="sea">The cells.</param>
    /// <param name="modes">A row for each mode.</param>
    public ModeCovariance(Sea sea, Dense<float> modes)
    {
        int side = (int)Math.Ceiling(Math.Sqrt((double)sea.Cells / MostBlocks));
        int[][] blocks =
        [
            .. Enumerable
                .Range(0, sea.Cells)
                .GroupBy(cell => ((int)sea.PointOf(cell).X / side, (int)sea.PointOf(cell).Y / side))
                .Select(block => block.ToArray()),
        ];
        double[] east = [.. blocks.Select(block => block.Average(cell => sea.EastKm[cell]))],
            north = [.. blocks.Select(block => block.Average(cell => sea.NorthKm[cell]))];
        _reachKm = sea.Grid.PixelKm + double.Hypot(east.Max() - east.Min(), north.Max() - north.Min());
        _withinKm = side == 1 ? 0 : MeanChord * side * sea.Grid.PixelKm;
        _sums = new(modes.Rows, blocks.Length);
        _gram = new(modes.Rows, modes.Rows);
        _tablePlaces = new(blocks.Length, blocks.Length);
        for (int block = 0; block < blocks.Length; block++)
        {
            for (int mode = 0; mode < modes.Rows; mode++)
            {
                foreach (int cell in blocks[block])
                {
                    _sums[mode, block] += modes[mode, cell];
                }
            }

            // The table is finest at short distances, where the correlation falls fastest.
            for (int other = 0; other < blocks.Length; other++)
            {
                double dx = east[block] - east[other],
                    dy = north[block] - north[other],
                    km = Math.Max(_withinKm, Math.Sqrt((dx * dx) + (dy * dy)));
                _tablePlaces[block, other] = (float)(TableSize * Math.Sqrt(Math.Min(1, km / _reachKm)));
            }
        }

        TensorPrimitives.ConvertChecked<float, double>(
            MatrixProduct.Of(modes, modes, Transpose.Right).Span,
            _gram.Span
        );
    }

    /// <summary>For a field of unit variance, the covariance of its products with the modes at two times. The nugget is left out.</summary>
    public Dense<double> At(GneitingModel model, double days)
    {
        double[] table =
        [
            .. Enumerable
                .Range(0, TableSize + 2)
                .Select(entry => model.Correlation(_reachKm * entry * entry / (TableSize * TableSize), days)),
        ];
        var between = new Dense<double>(_tablePlaces.Rows, _tablePlaces.Rows);
        ReadOnlySpan<float> places = _tablePlaces.Span;
        Span<double> correlations = between.Span;
        for (int i = 0; i < places.Length; i++)
        {
            int entry = (int)places[i];
            correlations[i] = double.Lerp(table[entry], table[entry + 1], places[i] - entry);
        }

        // What varies within a block acts as white noise.
        Dense<double> projected = MatrixProduct.Of(MatrixProduct.Of(_sums, between), _sums, Transpose.Right);
        TensorPrimitives.MultiplyAdd(
            _gram.Span,
            table[0] - model.Correlation(_withinKm, days),
            projected.Span,
            projected.Span
        );
        return projected;
    }
}
