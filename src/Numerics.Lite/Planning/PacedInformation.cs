using System.Numerics.Tensors;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// The covariances of readings with one part of the sea: a row for each node, and a column for each place.
/// </summary>
/// <param name="Unread">Before any reading or image.</param>
/// <param name="LearntFromFast">The change since, in the covariance with the fast part of the reading.</param>
/// <param name="LearntFromSlow">The same for its slow part.</param>
internal sealed record NodeCovariances(Dense<float> Unread, Dense<float> LearntFromFast, Dense<float> LearntFromSlow);

/// <summary>The fast or the slow part of the sea.</summary>
/// <param name="RatePerHour">How fast its correlation decays.</param>
/// <param name="WithNodes">Its covariances at the nodes.</param>
/// <param name="WithTargets">Those at the targets, each scaled by the square root of the target's weight.</param>
internal sealed record PacePart(double RatePerHour, NodeCovariances WithNodes, NodeCovariances WithTargets);

/// <summary>
/// What readings at the nodes could tell, at any time of a survey, about a sea with a fast part and a slow one.
/// </summary>
internal sealed class PacedInformation
{
    /// <summary>
    /// It keeps six tables over pairs of nodes, so it takes fewer nodes to stay within the board's memory.
    /// </summary>
    public const int MostNodes = 280;

    private const int MostNearTargets = 96;
    private const int MostFarTargets = 32;

    private readonly float _blockNoise;
    private readonly float _blockHours;
    private readonly double _horizonHours;

    public PacedInformation(Belief belief, Lattice lattice, PlanRequest request, double horizonHours)
    {
        Prior prior = belief.Prior;
        DateTimeOffset now = request.Time;
        _blockNoise = lattice.NoiseVariance(belief.Settings, request);
        _blockHours = (float)(lattice.SpacingKm / request.SpeedKmh);
        belief = PeerIntentions.Anticipate(
            belief.WithViewsUntil(now),
            request,
            now,
            lattice.SpacingKm,
            Math.Sqrt(_blockNoise)
        );
        _horizonHours = horizonHours;

        List<List<int>> groups = lattice.Targets(MostNearTargets, MostFarTargets);
        var targets = Patches.OfGroups(prior, groups);
        var nodes = Patches.OfCells(prior, lattice.Cells);
        double[] weights = request.Goal.Weights(belief, groups, targets, now.AddHours(horizonHours / 2));
        PacedCovariance covariance = belief.ByPace(now);
        Dense<double> nodeFeatures = belief.Features(nodes, now, asReadings: true);
        Dense<double> targetFeatures = belief.Features(targets, now, asReadings: false);
        Fast = PartOf(Pace.Fast, prior.TimeScales!.Fast.DecayDays);
        Slow = PartOf(Pace.Slow, prior.LastingDecayDays());

        PacePart PartOf(Pace pace, double decayDays) =>
            new(
                1 / (24 * decayDays),
                new(
                    covariance.Unread(pace, nodes, nodes),
                    covariance.Learnt(Pace.Fast, nodeFeatures, pace, nodeFeatures),
                    covariance.Learnt(Pace.Slow, nodeFeatures, pace, nodeFeatures)
                ),
                new(
                    ByNode(covariance.Unread(pace, targets, nodes), weights),
                    ByNode(covariance.Learnt(pace, targetFeatures, Pace.Fast, nodeFeatures), weights),
                    ByNode(covariance.Learnt(pace, targetFeatures, Pace.Slow, nodeFeatures), weights)
                )
            );
    }

    /// <summary>
    /// The time from one scored stop to the next: short enough to miss no block, if the route has room.
    /// </summary>
    public float GapHours => (float)Math.Max(0.8 * _blockHours, _horizonHours / IRouteScore.MostStops);

    public PacePart Fast { get; }

    public PacePart Slow { get; }

    /// <summary>The noise variance of the readings taken in the hours since the last stop.</summary>
    public float NoiseOver(float hours) => _blockNoise / Math.Clamp(hours / _blockHours, 0.25f, 2);

    /// <summary>
    /// What a lesson that fades at some rate from a time onward is worth, beside one that every map has in full.
    /// </summary>
    public double ShareOfMaps(double fromHours, double ratePerHour) =>
        -double.ExpM1(-ratePerHour * Math.Max(0, _horizonHours - fromHours)) / (ratePerHour * _horizonHours);

    /// <summary>
    /// Turns a row for each target into a row for each node, with the weights in and padded to whole vectors.
    /// </summary>
    private static Dense<float> ByNode(Dense<float> byTarget, double[] weights)
    {
        var byNode = new Dense<float>(byTarget.Columns, (byTarget.Rows + 15) & ~15);
        for (int target = 0; target < byTarget.Rows; target++)
        {
            TensorPrimitives.Multiply(byTarget[target], (float)Math.Sqrt(weights[target]), byTarget[target]);
            for (int node = 0; node < byNode.Rows; node++)
            {
                byNode[node, target] = byTarget[target, node];
            }
        }

        return byNode;
    }
}
