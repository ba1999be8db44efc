using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>
/// A sea floor as a rung of a ladder of depths for each pixel. A depth is rounded down to its rung, so coding only ever
/// makes water shallower. It depends on the grid alone, and so stays the same from one pack of an area to the next.
/// </summary>
internal static class SeaFloorSection
{
    private const int Unknown = 0;
    private const int RoughnessKinds = 4;
    private const int StepsWithOwnOdds = 3;

    /// <summary>Round numbers, so that the limits which pilots choose cost no water. They are transmitted, and stay as they are.</summary>
    private static readonly float[] LadderM =
    [
        float.NaN,
        .. Rungs(0, 50, 1),
        .. Rungs(50, 100, 5),
        .. Rungs(100, 200, 10),
        .. Rungs(200, 500, 50),
        .. Rungs(500, 1500, 100),
        .. Rungs(1500, 6500, 500),
    ];

    public static void Write(BinaryWriter writer, SeaFloor floor)
    {
        var encoder = new BitEncoder();
        Code(encoder, Array.ConvertAll(floor.DepthM.ToArray(), RungOf), floor.Grid.Columns);
        writer.Write(encoder.Finish());
    }

    public static SeaFloor Read(BinaryReader reader, GeoGrid grid)
    {
        int[] rungs = new int[grid.Pixels];
        Code(new BitDecoder(reader.ReadBytes((int)reader.BaseStream.Length)), rungs, grid.Columns);
        return new(grid, Array.ConvertAll(rungs, rung => LadderM[rung]));
    }

    private static IEnumerable<float> Rungs(int fromM, int untilM, int stepM) =>
        Enumerable.Range(0, (untilM - fromM) / stepM).Select(rung => (float)(fromM + (rung * stepM)));

    private static int RungOf(float depthM)
    {
        int rung = Unknown;
        while (rung + 1 < LadderM.Length && LadderM[rung + 1] <= depthM)
        {
            rung++;
        }

        return rung;
    }

    /// <summary>Codes each rung as the steps from a guess, with odds that depend on how rough the floor is beside it.</summary>
    private static void Code(IBitCoder coder, int[] rungs, int columns)
    {
        var missed = new Odds[RoughnessKinds * RoughnessKinds];
        var deeper = new Odds[3];
        var further = new Odds[RoughnessKinds * StepsWithOwnOdds];
        for (int pixel = 0; pixel < rungs.Length; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, columns);
            int before = row > 0 ? pixel - columns : pixel - 1;
            int south = before >= 0 ? rungs[before] : Unknown;
            int west = column > 0 ? rungs[pixel - 1] : south;
            int southWest = row > 0 && column > 0 ? rungs[pixel - columns - 1] : south;
            int southEast = row > 0 && column + 1 < columns ? rungs[pixel - columns + 1] : south;

            // The median predictor of LOCO-I (Weinberger, Seroussi and Sapiro 2000).
            int guess = Math.Clamp(west + south - southWest, Math.Min(west, south), Math.Max(west, south));
            int behind = Math.Min(RoughnessKinds - 1, Math.Abs(west - southWest) + Math.Abs(south - southWest));
            int ahead = Math.Min(RoughnessKinds - 1, Math.Abs(southEast - south));
            int error = rungs[pixel] - guess;
            if (!coder.Code(ref missed[(behind * RoughnessKinds) + ahead], error != 0))
            {
                rungs[pixel] = guess;
                continue;
            }

            int sign = coder.Code(ref deeper[1 + Math.Sign(west + southEast - (2 * guess))], error > 0) ? 1 : -1;
            int steps = 1;
            int kind = Math.Max(behind, ahead) * StepsWithOwnOdds;
            while (
                steps < LadderM.Length
                && coder.Code(ref further[kind + Math.Min(steps, StepsWithOwnOdds) - 1], Math.Abs(error) > steps)
            )
            {
                steps++;
            }

            int rung = guess + (sign * steps);
            rungs[pixel] =
                rung >= 0 && rung < LadderM.Length ? rung : throw new FormatException("A depth is off the ladder.");
        }
    }
}
