using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Averages the unflagged pixels of a Level-2 swath, or of any array with a place for each pixel, into the bins of a regular grid.</summary>
internal static class Swath
{
    /// <summary>NASA's 4 km grid, so that a binned swath lines up with the Level-3 images.</summary>
    private const double UsualBinDegrees = 1.0 / 24;

    public static GridFile Read(GridLayout layout, Quantity quantity, GridRequest request)
    {
        float[] lat = Places(layout.Lat!);
        float[] lon = Places(layout.Lon!);
        int width = layout.Lat!.Shape[1];
        GeoPoint PlaceOf(int pixel) => new(lat[pixel], lon[pixel]);
        IEnumerable<int> placed = Enumerable.Range(0, lat.Length).Where(pixel => PlaceOf(pixel).IsValid);
        if (!placed.Any())
        {
            throw request.Refusal("is a swath in which no pixel has a position.");
        }

        double step = request.Source.BinDegrees
            ?? (UsualBinDegrees * Math.Max(1, Math.Ceiling((Spacing(lat, lon, width) / UsualBinDegrees) - 0.01)));
        int rows = (int)Math.Max(1, Math.Round(180 / step));
        int columns = (int)Math.Max(2, Math.Round(360 / step));
        Box box = request.Source.Box ?? Box.Around(placed.Select(PlaceOf)).Padded(step / 2);
        var window = new GridWindow(
            Raster.Centres(90, -180.0 / rows, rows),
            Raster.Centres(-180, 360.0 / columns, columns),
            box,
            request
        );
        int[] bins =
        [
            .. Enumerable
                .Range(0, lat.Length)
                .Select(pixel => PlaceOf(pixel).IsValid ? window.Grid.PixelAt(PlaceOf(pixel)) : -1),
        ];

        // Only the scan lines that cross the box are read.
        int top = Math.Max(0, Array.FindIndex(bins, bin => bin >= 0)) / width;
        Run lines = new(top, 1 + (Math.Max(0, Array.FindLastIndex(bins, bin => bin >= 0)) / width) - top);
        bool[] flagged = SwathFlags.Read(layout, lines, request);
        Image[] periods = layout.ReadPeriods();
        window.CheckSize(2 * periods.Length);
        List<(float Value, bool Flagged)> unmasked = [];
        Image[] images =
        [
            .. periods.Select(
                (period, index) =>
                {
                    request.Cancel.ThrowIfCancellationRequested();
                    return period with
                    {
                        Values = Bin(
                            layout.Slab.Read(new(index, 1), lines, new(0, width)),
                            bins.AsSpan(top * width),
                            flagged,
                            window.Grid,
                            unmasked
                        ),
                    };
                }
            ),
        ];

        request.Notes.Add($"swath pixels are averaged in bins of {180.0 / rows:0.####} degrees. --bin sets the size.");
        float[] values = [.. unmasked.Select(pixel => pixel.Value)];
        quantity = Raster.InStandardUnits(quantity, [values, .. images.Select(image => image.Values)], request);
        return new($"{layout.File.Format} swath", new(window.Grid, quantity, images) { Axes = window.Axes })
        {
            SwathValues = values,
            FlaggedValues = unmasked.Count(pixel => pixel.Flagged),
        };
    }

    private static float[] Places(Variable array) => CfPacking.Of(array).Unpack<float>(array.ReadAllBytes());

    /// <summary>The usual distance between neighbours, in degrees of latitude or of longitude, whichever is more.</summary>
    private static double Spacing(float[] lat, float[] lon, int width)
    {
        double Apart(int a, int b) =>
            Math.Max(Math.Abs(lat[a] - lat[b]), Math.Abs(GeoPoint.Wrap(lon[a] - lon[b])) * double.CosPi(lat[a] / 180));
        int last = lat.Length - width - 1,
            stride = 1 + (last / 500);
        double[] steps =
        [
            .. Enumerable
                .Range(0, last / stride)
                .Select(i => i * stride)
                .Select(i => Math.Max(Apart(i, i + 1), Apart(i, i + width)))
                .Where(double.IsFinite)
                .Order(),
        ];
        return steps.Length == 0 ? 0 : steps[steps.Length / 2];
    }

    private static float[] Bin(
        float[] values,
        ReadOnlySpan<int> bins,
        bool[] flagged,
        GeoGrid grid,
        List<(float, bool)> unmasked
    )
    {
        float[] sums = new float[grid.Pixels];
        int[] counts = new int[grid.Pixels];
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            if (bins[pixel] < 0 || !float.IsFinite(values[pixel]))
            {
                continue;
            }

            unmasked.Add((values[pixel], flagged[pixel]));
            if (!flagged[pixel])
            {
                sums[bins[pixel]] += values[pixel];
                counts[bins[pixel]]++;
            }
        }

        for (int bin = 0; bin < sums.Length; bin++)
        {
            sums[bin] = counts[bin] > 0 ? sums[bin] / counts[bin] : float.NaN;
        }

        return sums;
    }
}
