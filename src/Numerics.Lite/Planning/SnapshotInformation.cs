using System.Numerics.Tensors;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// What readings at the nodes could tell. Readings at a set of nodes remove trace(inv(Covariance + noise) Influence)
/// of the goal's variance, both matrices taken over that set: the A-optimal criterion of
/// Pennucci, Alvarez and Trees, as a share.
/// </summary>
internal sealed class SnapshotInformation
{
    public SnapshotInformation(Belief belief, Lattice lattice, PlanRequest request, double horizonHours)
    {
        Prior prior = belief.Prior;
        DecayHours = belief.Settings.Frozen ? double.PositiveInfinity : 24 * TypicalDecayDays(prior);
        MapHours = (request.MapTime - request.Time)?.TotalHours;
        double sensorSd = Math.Max(belief.Settings.SensorSdLog10, 0.01);
        Noise = (float)(sensorSd * sensorSd * Math.Clamp(request.ReadingSpacingKm / lattice.SpacingKm, 0.2, 1));

        // One snapshot of the belief stands for the whole route. It is today's, since a later one makes the water just
        // read look stale and the vehicle dawdles. For a map of a set time, it is halfway to that time.
        double aheadHours = Math.Clamp(MapHours ?? 0, 0, horizonHours) / 2;
        DateTimeOffset time = request.Time.AddHours(aheadHours);
        belief = WithPeers(belief, request, time, lattice.SpacingKm, Math.Sqrt(Noise));

        var nodes = Patches.OfCells(prior, lattice.Cells);
        var targets = new Patches(prior, lattice.Patches.Count);
        for (int i = 0; i < targets.Count; i++)
        {
            targets.Set(i, [.. lattice.Patches[i]]);
        }

        Covariance = belief.CovarianceWithReadings(nodes, areReadings: true, nodes, time);
        Dense<float> reach = belief.CovarianceWithReadings(targets, areReadings: false, nodes, time);
        double[] weights = Weights(belief, lattice, targets, request.Goal, time);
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

    /// <summary>The time whose rate of decay is the mean of the parts' rates, weighted by their variance.</summary>
    internal static double TypicalDecayDays(Prior prior)
    {
        double variance = TensorPrimitives.SumOfSquares(prior.Residual.SdLog10.Span),
            loss = variance / prior.Residual.DecayDays;
        foreach (Mode mode in prior.Modes)
        {
            double part = TensorPrimitives.SumOfSquares(mode.Log10.Span);
            variance = variance + part;
            loss = loss + (part / mode.DecayDays);
        }

        return variance / loss;
    }

    /// <summary>Each target's weight, scaled so that the weighted variances add up to 1.</summary>
    private static double[] Weights(Belief belief, Lattice lattice, Patches targets, Goal goal, DateTimeOffset time)
    {
        var departures = new Estimate[targets.Count];
        belief.Departures(targets, time, departures);
        Expectation expected = belief.ExpectedAt(time);
        double[] weights = new double[targets.Count];
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            List<int> cells = lattice.Patches[i];
            Estimate estimate = departures[i] with { Log10 = departures[i].Log10 + cells.Average(expected.Log10) };
            weights[i] = goal.ValueWeight(estimate) * cells.Sum(cell => goal.PlaceWeight(belief.Prior.Sea, cell));
            total += weights[i] * estimate.SdLog10 * estimate.SdLog10;
        }

        TensorPrimitives.Divide(weights, total, weights);
        return weights;
    }

    /// <summary>The belief as it will be once the other vehicles have read what they intend, whatever values they find.</summary>
    private static Belief WithPeers(
        Belief belief,
        PlanRequest request,
        DateTimeOffset time,
        double spacingKm,
        double noiseSd
    )
    {
        if (request.PeerRoutes.Count == 0)
        {
            return belief;
        }

        belief = belief.Clone();
        Sea sea = belief.Prior.Sea;
        foreach (IReadOnlyList<GeoPoint> route in request.PeerRoutes)
        {
            for (int leg = 0, taken = 0; leg < route.Count; leg++)
            {
                GeoPoint from = route[Math.Max(0, leg - 1)],
                    to = route[leg];
                int stops = (int)Math.Ceiling(Math.Max(1e-3, from.DistanceKm(to)) / spacingKm);
                for (int stop = 1; stop <= stops && taken < SnapshotScore.MostStops; stop++, taken++)
                {
                    if (
                        sea.CellAt(sea.Grid.ToGrid(from).Towards(sea.Grid.ToGrid(to), (double)stop / stops))
                        is >= 0
                            and int cell
                    )
                    {
                        var reading = new Measurement(time, cell, 0, noiseSd);
                        belief.Update(reading with { Log10 = belief.Predict(reading).Log10 });
                    }
                }
            }
        }

        return belief;
    }
}
