using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>A sea divided into regions, none of them empty. They count from 0 here, and from 1 in all that a user sees.</summary>
internal sealed class RegionMap
{
    public RegionMap(Sea sea, int[] labels)
    {
        Sea = sea;
        Labels = labels;
        Sizes = new int[labels.Max() + 1];
        foreach (int label in labels)
        {
            Sizes[label]++;
        }
    }

    public Sea Sea { get; }

    /// <summary>Each cell's region.</summary>
    public int[] Labels { get; }

    /// <summary>The number of cells in each region.</summary>
    public int[] Sizes { get; }

    public int Count => Sizes.Length;

    public IEnumerable<int> CellsOf(int region) =>
        Enumerable.Range(0, Labels.Length).Where(cell => Labels[cell] == region);

    public double AreaKm2(int region) => Sea.AreaKm2(CellsOf(region));

    /// <summary>The middle of the region's largest piece.</summary>
    public GeoPoint Heart(int region)
    {
        int[] classes =
        [
            .. Enumerable
                .Range(0, Sea.Grid.Pixels)
                .Select(Sea.CellOf)
                .Select(cell => cell >= 0 && Labels[cell] == region ? 0 : -1),
        ];
        return Sea.Heart([
            .. PixelPatches.Of(classes, Sea.Grid.Columns).MaxBy(patch => patch.Count)!.Select(Sea.CellOf),
        ]);
    }

    /// <summary>The regions that share a border with one, longest border first.</summary>
    public int[] Neighbours(int region)
    {
        IEnumerable<int> beside = CellsOf(region)
            .Select(Sea.PointOf)
            .SelectMany(point =>
                (GridPoint[])
                    [
                        new(point.X - 1, point.Y),
                        new(point.X + 1, point.Y),
                        new(point.X, point.Y - 1),
                        new(point.X, point.Y + 1),
                    ]
            )
            .Select(Sea.CellAt)
            .Where(cell => cell >= 0 && Labels[cell] != region);
        return
        [
            .. beside
                .CountBy(cell => Labels[cell])
                .OrderByDescending(border => border.Value)
                .Select(border => border.Key),
        ];
    }

    /// <summary>Each region's mean in each row, over the cells that are not NaN. It is NaN where all are.</summary>
    public Dense<float> Means(Dense<float> values) => Means(values, out _);

    /// <summary>The same, with the share of each region's cells that went into its mean.</summary>
    public Dense<float> Means(Dense<float> values, out Dense<float> coverage)
    {
        var means = new Dense<float>(values.Rows, Count);
        coverage = new(values.Rows, Count);
        for (int row = 0; row < values.Rows; row++)
        {
            double[] sums = new double[Count];
            int[] seen = new int[Count];
            ReadOnlySpan<float> field = values[row];
            for (int cell = 0; cell < field.Length; cell++)
            {
                if (!float.IsNaN(field[cell]))
                {
                    sums[Labels[cell]] += field[cell];
                    seen[Labels[cell]]++;
                }
            }

            for (int region = 0; region < Count; region++)
            {
                means[row, region] = (float)(sums[region] / seen[region]);
                coverage[row, region] = (float)seen[region] / Sizes[region];
            }
        }

        return means;
    }
}
