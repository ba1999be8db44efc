using System.Runtime.InteropServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// A list of the graph's places, from its start, that keeps every limit; and the share of variance that it removes.
/// </summary>
internal sealed record Route(int[] Places, double Gain);

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over whole routes. Every route that it holds is one that
/// the vehicle may sail.
/// </summary>
internal sealed class RouteSearch(RouteGraph graph, Lattice lattice, IRouteScore score, double routeKm, SplitMix random)
{
    private const int LegsTriedPerWaypoint = 16;

    // Temperatures, as shares of the gain of one typical leg.
    private const double Hot = 0.08;
    private const double Warm = 0.02;
    private const double Cold = 0.004;

    // The quick searches, and the share of the work that they take together.
    private const int Starts = 2;
    private const double StartsShare = 0.4;

    private readonly Stop[] _stops = new Stop[IRouteScore.MostStops];
    private readonly RouteMoves _moves = new(graph, lattice, routeKm, random);

    private List<int> _route = [];
    private List<int> _trial = [];

    /// <summary>
    /// Keeps as much of a list of places as can be sailed, and adds the best leg in sight until time runs out.
    /// </summary>
    public Route Complete(ReadOnlySpan<int> places)
    {
        _route = [.. places];
        FollowedRoute trace;
        while ((trace = Follow(_route)).Waypoints == 0)
        {
            _route.RemoveAt(_route.Count - 1);
        }

        CollectionsMarshal.SetCount(_route, trace.Waypoints);
        score.Reset(_stops.AsSpan(0, trace.Stops));
        while (!trace.IsFull && _route.Count < RouteMoves.MostWaypoints && BestNextPlace() is >= 0 and int next)
        {
            _route.Add(next);
            trace = Follow(_route);
            score.Try(_stops.AsSpan(0, trace.Stops));
            score.Commit();
        }

        return Rescore([.. _route]);
    }

    /// <summary>
    /// The best route found in a number of trials: a few quick searches from different beginnings, then a slow one from
    /// the best.
    /// </summary>
    public Route Search(Route first, int work)
    {
        Route best = first;
        for (int start = 0; start < Starts && work > 0; start++)
        {
            Route found = Anneal(
                start == 0 ? first : Complete([graph.Start]),
                (int)(work * StartsShare / Starts),
                Hot,
                Warm
            );
            best = found.Gain > best.Gain ? found : best;
        }

        Route refined = Anneal(best, (int)(work * (1 - StartsShare)), Warm, Cold);
        return refined.Gain > best.Gain ? Complete(refined.Places) : Complete(best.Places);
    }

    private Route Anneal(Route start, int trials, double hot, double cold)
    {
        Route best = Rescore(start.Places);
        _route = [.. start.Places];
        double legGain = best.Gain * Math.Min(1, _moves.LegBlocks * lattice.SpacingKm / routeKm);
        for (int trial = 0; trial < trials; trial++)
        {
            double temperature = legGain * hot * Math.Pow(cold / hot, (double)trial / trials);
            if (
                Propose() is not { Waypoints: > 1 } trace
                || score.Try(_stops.AsSpan(0, trace.Stops)) - score.Gain < temperature * Math.Log(random.NextDouble())
            )
            {
                continue;
            }

            score.Commit();
            (_route, _trial) = (_trial, _route);
            CollectionsMarshal.SetCount(_route, trace.Waypoints);
            best = score.Gain > best.Gain ? new([.. _route], score.Gain) : best;
        }

        return Rescore(best.Places);
    }

    /// <summary>Makes one random change to a copy of the route, and spends any time that it frees at the end.</summary>
    private FollowedRoute Propose()
    {
        _trial.Clear();
        _trial.AddRange(_route);
        _moves.Change(_trial);
        FollowedRoute trace = _trial.Contains(-1) ? default : Follow(_trial);
        for (
            int attempt = 0;
            attempt < 4 && trace is { Waypoints: > 0 and < RouteMoves.MostWaypoints, IsFull: false };
            attempt++
        )
        {
            if (
                _moves.NodeNear(graph[_trial[^1]], _moves.LegBlocks) is >= 0 and int next
                && graph.Hours(_trial[^1], next) is > 0 and < double.PositiveInfinity
            )
            {
                _trial.Add(next);
                trace = Follow(_trial);
            }
        }

        return trace;
    }

    /// <summary>
    /// Of a few legs onward, the end of the one that gains most per hour. If none can be sailed, it tries every node.
    /// </summary>
    private int BestNextPlace()
    {
        int best = -1;
        double bestRate = double.NegativeInfinity;
        int last = _route[^1];
        for (int attempt = 0; attempt < LegsTriedPerWaypoint + (best < 0 ? graph.Start : 0); attempt++)
        {
            int next =
                attempt < LegsTriedPerWaypoint
                    ? _moves.NodeNear(graph[last], 1.5 * _moves.LegBlocks)
                    : attempt - LegsTriedPerWaypoint;
            if (next < 0)
            {
                continue;
            }

            _route.Add(next);
            if (Follow(_route) is { } trace && trace.Waypoints == _route.Count)
            {
                double rate = (score.Try(_stops.AsSpan(0, trace.Stops)) - score.Gain) / graph.Hours(last, next);
                if (rate > bestRate)
                {
                    best = next;
                    bestRate = rate;
                }
            }

            _route.RemoveAt(_route.Count - 1);
        }

        return best;
    }

    private FollowedRoute Follow(List<int> route) => graph.Follow(CollectionsMarshal.AsSpan(route), _stops);

    private Route Rescore(int[] places) =>
        new(places, score.Reset(_stops.AsSpan(0, graph.Follow(places, _stops).Stops)));
}
