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
}
