using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>A pack brought up to date with new images and the fleet's readings.</summary>
/// <param name="Bytes">The new pack.</param>
/// <param name="Includes">The time up to which it includes the readings.</param>
/// <param name="Fitted">When its covariance was fitted.</param>
internal sealed record PackRefresh(byte[] Bytes, DateTimeOffset Includes, DateTimeOffset Fitted)
{
    // A reading in a pack moves its mean but not its variance. Devices merge the latest themselves, and so know where
    // they have just been.
    private static readonly TimeSpan LeftToDevices = TimeSpan.FromDays(2);

    // The covariance is much of a pack and changes only with the season, so an update leaves it out for this long.
    private static readonly TimeSpan CovarianceLasts = TimeSpan.FromDays(60);

    public static PackRefresh Make(
        FleetMapper mapper,
        Archive archive,
        KnownPack present,
        DateTimeOffset fitted,
        DateTimeOffset now,
        double days,
        CancellationToken cancel
    )
    {
        Prior old = present.Prior,
            fresh = PriorBuilder.Build(
                archive,
                now > old.ValidFrom ? now : old.ValidFrom,
                days,
                NullLogger.Instance,
                cancel
            );
        Belief belief = mapper.Merge(fresh, null, now - LeftToDevices);

        byte[][] sections = Pack.Split(present.Bytes);
        bool keeps = now - fitted < CovarianceLasts && Pack.Split(Pack.Encode(fresh))[0].SequenceEqual(sections[0]);
        double rescale = keeps ? Math.Sqrt(Variance(fresh) / Variance(old)) : 1;
        IEnumerable<Outlook> outlooks = fresh.Outlooks.Select(outlook => new Outlook(
            outlook.Time,
            Array.ConvertAll(belief.Map(outlook.Time), cell => (float)cell.Log10),
            Math.Min(100, outlook.Spread * rescale)
        ));
        CurrentField? currents = old.Currents is { } known
            ? new(Moved(known.EastMps, old.Sea, fresh.Sea), Moved(known.NorthMps, old.Sea, fresh.Sea))
            : null;
        byte[] pack = Pack.Encode(
            new(fresh.Sea, fresh.ValidFrom, fresh.ValidUntil, outlooks, fresh.Modes, fresh.Residual, currents)
        );
        return keeps
            ? new(Pack.Join([sections[0], sections[1], Pack.Split(pack)[2], sections[3]]), now - LeftToDevices, fitted)
            : new(pack, now - LeftToDevices, now);
    }

    private static double Variance(Prior prior) =>
        prior
            .Modes.Select(mode => mode.Log10)
            .Append(prior.Residual.SdLog10)
            .Sum(field => TensorPrimitives.SumOfSquares(field.Span));

    /// <summary>A new image can show a pixel to be sea that was taken for land.</summary>
    private static float[] Moved(ReadOnlyMemory<float> field, Sea from, Sea to) =>
        to.ToField(from.ToImage(field.Span, land: 0));
}
