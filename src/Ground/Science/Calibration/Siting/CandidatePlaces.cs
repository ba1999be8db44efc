using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>Some cells, thinned if they are too many to one from each square of a lattice.</summary>
internal sealed class CandidatePlaces
{
    private readonly Sea _sea;
    private readonly Dictionary<(int Column, int Row), int> _placeInSquare;

    public CandidatePlaces(Sea sea, int[] cells, int most)
    {
        _sea = sea;
        Stride = Math.Max(1, (int)Math.Ceiling(Math.Sqrt((double)cells.Length / most)));
        int[][] squares = [.. cells.GroupBy(SquareOf, (_, members) => members.ToArray())];
        Cells = [.. squares.Select(members => members.MinBy(FromMiddle))];
        AreasKm2 =
        [
            .. squares.Select(members =>
                members.Sum(cell => sea.Grid.PixelHeightKm * sea.Grid.PixelWidthKm(sea.PointOf(cell).Y))
            ),
        ];
        _placeInSquare = Cells.Index().ToDictionary(place => SquareOf(place.Item), place => place.Index);

        double FromMiddle(int cell) =>
            double.Hypot(
                (sea.PointOf(cell).X % Stride) - ((Stride - 1) / 2.0),
                (sea.PointOf(cell).Y % Stride) - ((Stride - 1) / 2.0)
            );
    }

    /// <summary>The side of a square, in pixels.</summary>
    public int Stride { get; }

    /// <summary>The cell of each place.</summary>
    public int[] Cells { get; }

    /// <summary>The water that each stands for.</summary>
    public double[] AreasKm2 { get; }

    public int Count => Cells.Length;

    /// <summary>The place some squares away from another, or -1.</summary>
    public int Beside(int place, int east, int north)
    {
        (int column, int row) = SquareOf(Cells[place]);
        return _placeInSquare.GetValueOrDefault((column + east, row + north), -1);
    }

    /// <summary>Different places, at random.</summary>
    public int[] Draw(int count, SplitMix random)
    {
        HashSet<int> drawn = [];
        while (drawn.Count < count)
        {
            drawn.Add(random.Next(Count));
        }

        return [.. drawn];
    }

    /// <summary>A copy of a network with one sensor moved to a free place: usually nearby, and sometimes anywhere.</summary>
    public int[] Mutate(int[] network, SplitMix random)
    {
        int sensor = random.Next(network.Length),
            reach = 1 << random.Next(4);
        int place =
            random.Next(4) == 0
                ? random.Next(Count)
                : Beside(network[sensor], random.Next((2 * reach) + 1) - reach, random.Next((2 * reach) + 1) - reach);
        int[] moved = [.. network];
        moved[sensor] = place < 0 || network.Contains(place) ? network[sensor] : place;
        return moved;
    }

    private (int Column, int Row) SquareOf(int cell) =>
        ((int)_sea.PointOf(cell).X / Stride, (int)_sea.PointOf(cell).Y / Stride);
}
