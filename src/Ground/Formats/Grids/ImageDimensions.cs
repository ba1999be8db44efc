using ChlEdge.Ground.Formats.NetCdf;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>A variable seen as images: which of its axes are rows, columns and time, and where it is cut along any other.</summary>
/// <param name="Data">The variable.</param>
/// <param name="RowAxis">The axis of its rows.</param>
/// <param name="ColumnAxis">The axis of its columns.</param>
/// <param name="TimeAxis">The axis of its images, or -1.</param>
internal sealed record ImageDimensions(Variable Data, int RowAxis, int ColumnAxis, int TimeAxis)
{
    /// <summary>The index along each of the other axes.</summary>
    public int[] Cut { get; init; } = new int[Data.Shape.Length];

    public CfPacking Packing { get; init; } = CfPacking.Of(Data);

    /// <summary>The other axes that offer a choice.</summary>
    public IEnumerable<int> FurtherAxes =>
        Enumerable
            .Range(0, Data.Shape.Length)
            .Where(axis => axis != RowAxis && axis != ColumnAxis && axis != TimeAxis && Data.Shape[axis] != 1);

    public ImageDimensions At(int axis, int index) => this with { Cut = [.. Cut[..axis], index, .. Cut[(axis + 1)..]] };

    public float[] Read(Run images, Run rows, Run columns)
    {
        int[] start = [.. Cut];
        int[] count = [.. Cut.Select(_ => 1)];
        start[RowAxis] = rows.First;
        count[RowAxis] = rows.Count;
        start[ColumnAxis] = columns.First;
        count[ColumnAxis] = columns.Count;
        if (TimeAxis >= 0)
        {
            (start[TimeAxis], count[TimeAxis]) = images;
        }

        float[] stored = Packing.Unpack<float>(Data.ReadBytes(start, count));
        if (TimeAxis < RowAxis && RowAxis < ColumnAxis)
        {
            return stored;
        }

        // Files from MATLAB and R often have their axes the other way round.
        int Stride(int axis) => count.Skip(axis + 1).Aggregate(1, (stride, length) => stride * length);
        int perImage = Stride(TimeAxis);
        int perRow = Stride(RowAxis);
        int perColumn = Stride(ColumnAxis);
        float[] ordered = new float[stored.Length];
        for (int i = 0; i < ordered.Length; i++)
        {
            (int line, int column) = Math.DivRem(i, columns.Count);
            ordered[i] = stored[(line / rows.Count * perImage) + (line % rows.Count * perRow) + (column * perColumn)];
        }

        return ordered;
    }
}
