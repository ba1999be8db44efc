using System.Numerics.Tensors;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// What readings at the nodes could tell, judged from the belief at one moment. Readings at a set of nodes remove
/// trace(inv(Covariance + noise) Influence) of the goal's variance, both matrices taken over that set: the A-optimal
/// criterion of Pennucci, Alvarez and Trees, as a share.
/// </summary>
internal sealed class SnapshotInformation
{
    public SnapshotInformation(Belief belief, Lattice lattice, PlanRequest request, double horizonHours)
    {
        Prior prior = belief.Prior;
        DecayHours = belief.Settings.Frozen ? double.PositiveInfinity : 24 * prior.LastingDecayDays();
        MapHours = (request.MapTime - request.Time)?.TotalHours;
        Noise = lattice.NoiseVariance(belief.Settings, request);

        // One snapshot of the belief stands for the whole route. It is today's, since a later one makes the water just
        // read look stale and the vehicle dawdles. For a map of a set time, it is halfway to that time.
        double aheadHours = Math.Clamp(MapHours ?? 0, 0, horizonHours) / 2;
        DateTimeOffset time = request.Time.AddHours(aheadHours);
        belief = PeerIntentions.Anticipate(
            belief.WithViewsUntil(time),
            request,
            time,
            lattice.SpacingKm,
            Math.Sqrt(Noise)
        );

        List<List<int>> groups = lattice.Targets();
        var nodes = Patches.OfCells(prior, lattice.Cells);
        var targets = Patches.OfGroups(prior, groups);
        Covariance = belief.CovarianceWithReadings(nodes, areReadings: true, nodes, time);
        Dense<float> reach = belief.CovarianceWithReadings(targets, areReadings: false, nodes, time);
        double[] weights = request.Goal.Weights(belief, groups, targets, time);
        for (int i = 0; i < targets.Count; i++)
        {
            TensorPrimitives.Multiply(reach[i], (float)Math.Sqrt(weights[i]), reach[i]);
        }

        Influence = MatrixProduct.Of(reach, reach, Transpose.Left);
    }

    /// <summary>Between readings at two nodes, without noise.</summary>
    public Dense<float> Covariance { get; }

    /// <summary>The weighted sum over the sea of the product of two nodes' covariances with each place.</summary>
    public Dense<float> Influence { get; }

    /// <summary>The noise variance of the readings taken while crossing one block.</summary>
    public float Noise { get; }

    /// <summary>One decay time for the modes and the residual together.</summary>
    public double DecayHours { get; }

    /// <summary>Hours from now to the time whose map matters, if one does.</summary>
    public double? MapHours { get; }
}
