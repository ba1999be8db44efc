using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Model;

/// <summary>A chart: the least depth of water anywhere in each pixel of a grid.</summary>
public sealed class SeaFloor
{
    /// <summary>Makes a chart from a depth for each pixel: zero for land, and NaN where it is not known.</summary>
    public SeaFloor(GeoGrid grid, ReadOnlyMemory<float> depthM)
    {
        if (depthM.Length != grid.Pixels || depthM.ToArray().Any(depth => depth < 0 || float.IsInfinity(depth)))
        {
            throw new ArgumentException("A sea floor needs a depth for every pixel, and none may be negative.");
        }

        Grid = grid;
        DepthM = depthM;
    }

    /// <summary>The pixels.</summary>
    public GeoGrid Grid { get; }

    /// <summary>The least depth in each pixel, or NaN where it is not known.</summary>
    public ReadOnlyMemory<float> DepthM { get; }

    /// <summary>The least depth in the pixel that holds a place. NaN where it is not known, and off the grid.</summary>
    public double DepthAt(GeoPoint place) =>
        Grid.PixelAt(place) is >= 0 and int pixel ? DepthM.Span[pixel] : double.NaN;

    /// <summary>The chart on another grid, finer or coarser, and nowhere deeper than it is here.</summary>
    internal SeaFloor ResampledTo(GeoGrid grid) =>
        new(grid, Enumerable.Range(0, grid.Pixels).Select(pixel => Shallowest(grid, pixel)).ToArray());

    /// <summary>
    /// The least depth at the chart's points in a pixel and at those that surround it. However a chart is interpolated
    /// between its points, it is then no shallower anywhere in the pixel. NaN if any of them is unknown.
    /// </summary>
    private float Shallowest(GeoGrid grid, int pixel)
    {
        GridPoint centre = Grid.ToGrid(grid.Centre(pixel));
        if (
            Surrounding(centre.X, grid.LonStep / Grid.LonStep, Grid.Columns) is not var (west, east)
            || Surrounding(centre.Y, grid.LatStep / Grid.LatStep, Grid.Rows) is not var (south, north)
        )
        {
            return float.NaN;
        }

        float least = float.PositiveInfinity;
        for (int row = south; row <= north; row++)
        {
            least = Math.Min(
                least,
                TensorPrimitives.Min<float>(DepthM.Span.Slice((row * Grid.Columns) + west, east - west + 1))
            );
        }

        return least;
    }

    /// <summary>The first and last points along one axis of the chart, or null if the pixel reaches past the chart's edge.</summary>
    private static (int First, int Last)? Surrounding(double centre, double width, int points)
    {
        // Coordinates that were stored as floats are only this exact, as a share of a step.
        const double Slack = 0.01;
        double low = centre - (width / 2);
        double high = centre + (width / 2);
        return low < -0.5 - Slack || high > points - 0.5 + Slack
            ? null
            : (Math.Max(0, (int)Math.Floor(low)), Math.Min(points - 1, (int)Math.Ceiling(high)));
    }
}
