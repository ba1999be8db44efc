using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using MathNet.Numerics.Distributions;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>The satellite goes on seeing the sea during a mission, and each day's image makes a new pack.</summary>
internal static class ArrivingImages
{
    // Made-up cloud comes in banks of about this width, and lingers for a couple of days.
    private const double CloudKm = 120;
    private const double CloudPersistence = 0.6;

    /// <summary>The prior of each day after the launch, from the images that were complete by then.</summary>
    /// <param name="archive">All the images.</param>
    /// <param name="first">The prior at launch.</param>
    /// <param name="cloud">The share of each later image that made-up cloud hides, on top of its own.</param>
    /// <param name="cancel">Stops the work.</param>
    public static List<Prior> Updates(Archive archive, Prior first, double cloud, CancellationToken cancel)
    {
        Archive seen = UnderCloud(archive, first.ValidFrom, cloud);
        List<Prior> updates = [];
        for (DateTimeOffset day = first.ValidFrom.AddDays(1); day < first.ValidUntil; day = day.AddDays(1))
        {
            updates.Add(
                PriorBuilder.Update(
                    first,
                    seen,
                    day,
                    (first.ValidUntil - first.ValidFrom).TotalDays,
                    NullLogger.Instance,
                    cancel
                )
                    ?? throw new InputException(
                        "--images needs daily images, for a few weeks before the launch and through the mission."
                    )
            );
        }

        return updates;
    }

    private static Archive UnderCloud(Archive archive, DateTimeOffset from, double share)
    {
        GeoGrid grid = archive.Grid;
        var cloud = new Waves(new SplitMix((ulong)from.UtcTicks), CloudKm / grid.PixelKm, CloudPersistence);
        double clearAbove = Normal.InvCDF(0, 1, share);
        List<Image> images = [.. archive.Before(from).Images];
        foreach (Image image in archive.Images.Skip(images.Count))
        {
            images.Add(
                image with
                {
                    Values =
                    [
                        .. image.Values.Select(
                            (chl, pixel) => cloud.At(grid.PointOf(pixel)) > clearAbove ? chl : float.NaN
                        ),
                    ],
                }
            );
            cloud.Step();
        }

        return archive with
        {
            Images = images,
        };
    }
}
