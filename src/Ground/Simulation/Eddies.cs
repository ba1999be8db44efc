using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Made-up steady currents, from a stream function that fades at the shore so that the water flows along it.
/// </summary>
internal static class Eddies
{
    // Two eddies of opposite spin, side by side.
    private const double WavelengthKm = 220;
    private const double ShorePixels = 3;

    public static CurrentField Field(Sea sea, double topSpeedMps, Current uniform, SplitMix random)
    {
        float[] openness = [.. Enumerable.Repeat(1f, sea.Cells)];
        new SeaBlur(sea, ShorePixels).Sum(openness);
        double phaseEast = 2 * random.NextDouble();
        double phaseNorth = 2 * random.NextDouble();
        double[] stream =
        [
            .. openness.Select(
                (open, cell) =>
                    Math.Max(0, (2 * open) - 1)
                    * double.SinPi(phaseEast + (2 * sea.EastKm[cell] / WavelengthKm))
                    * double.SinPi(phaseNorth + (2 * sea.NorthKm[cell] / WavelengthKm))
            ),
        ];
        (double East, double North)[] flow =
        [
            .. Enumerable
                .Range(0, sea.Cells)
                .Select(sea.PointOf)
                .Select(point =>
                    (-Rise(point, 0, 1) / sea.Grid.PixelHeightKm, Rise(point, 1, 0) / sea.Grid.PixelWidthKm(point.Y))
                ),
        ];
        double scale = topSpeedMps / Math.Max(1e-12, flow.Max(water => double.Hypot(water.East, water.North)));
        return new(
            flow.Select(water => (float)(uniform.EastMps + (scale * water.East))).ToArray(),
            flow.Select(water => (float)(uniform.NorthMps + (scale * water.North))).ToArray()
        );

        double Rise(GridPoint point, int x, int y) =>
            At(new(point.X + x, point.Y + y)) - At(new(point.X - x, point.Y - y));

        double At(GridPoint point) => sea.CellAt(point) is >= 0 and int cell ? stream[cell] : 0;
    }
}
