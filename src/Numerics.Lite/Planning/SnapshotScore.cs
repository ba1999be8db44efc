using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>
/// Values one map made from all of a route's readings: that of a sea which stands still, or of a set time.
/// </summary>
/// <remarks>
/// The gain is trace(A S), where A is the inverse covariance of the stops' readings and S their influence. Dropping or
/// adding a stop changes A by a rank-one term v v', and the gain by v'Sv. A trial only collects those terms, so it
/// costs stops squared for each change, not stops cubed, and a rejected trial leaves nothing to undo.
/// </remarks>
internal sealed class SnapshotScore : IRouteScore
{
    private const int MostStops = IRouteScore.MostStops;

    // A trial's new stops take slots of their own, beside all of the route's.
    private const int Slots = 2 * MostStops;

    // Commits between fresh starts, which clear rounding errors and correct the stops' times.
    private const int RefreshEvery = 100;

    private readonly SnapshotInformation _information;
    private readonly float _decayRate;

    // A stop whose time has moved by less than this is the same stop.
    private readonly float _slackHours;

    private readonly Dense<float> _inverse = new(Slots, Slots);
    private readonly Dense<float> _influence = new(Slots, Slots);
    private readonly Dense<float> _terms = new(Slots, Slots);
    private readonly int[] _nodes = new int[Slots];
    private readonly float[] _hours = new float[Slots];
    private readonly Use[] _uses = new Use[Slots];
    private readonly float[] _covariance = new float[Slots];
    private readonly float[] _scratch = new float[Slots];
    private readonly float[] _weights = new float[Slots];
    private readonly Stop[] _arrivals = new Stop[MostStops];
    private readonly Stop[] _trial = new Stop[MostStops];

    private int _trialStops;
    private int _extent;
    private int _dropped;
    private int _changes;
    private int _commits;
    private double _trialGain;

    public SnapshotScore(SnapshotInformation information)
    {
        _information = information;
        _decayRate = (float)(1 / information.DecayHours);
        _slackHours = (float)(0.05 * information.DecayHours);
    }

    private enum Use : byte
    {
        Free,
        Kept,
        Leaving,
        Arriving,
    }

    public double Gain { get; private set; }

    /// <summary>Scores a set of stops from nothing, and makes it the present one.</summary>
    public double Reset(ReadOnlySpan<Stop> stops)
    {
        _inverse.Corner(_extent).Clear();
        _uses.AsSpan().Clear();
        Gain = 0;
        _extent = 0;
        _commits = 0;
        Try(stops);
        Commit();
        return Gain;
    }

    /// <summary>The gain that another set of stops would have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(ReadOnlySpan<Stop> stops)
    {
        stops.CopyTo(_trial);
        _trialStops = stops.Length;
        _trialGain = Gain;
        _changes = 0;
        int arrivals = Match(stops),
            free = _uses.AsSpan(0, _extent).Count(Use.Free);

        // Whole vectors only, so that no kernel has a ragged end.
        _extent = Math.Min(Slots, (_extent + Math.Max(0, arrivals - free) + 7) & ~7);
        for (int slot = 0; slot < _extent; slot++)
        {
            if (_uses[slot] == Use.Leaving)
            {
                Drop(slot);
            }
        }

        _dropped = _changes;
        foreach (Stop stop in _arrivals.AsSpan(0, arrivals))
        {
            Add(_uses.AsSpan().IndexOf(Use.Free), stop);
        }

        return _trialGain;
    }

    /// <summary>Makes the latest trial the present set.</summary>
    public void Commit()
    {
        if (++_commits == RefreshEvery)
        {
            Reset(_trial.AsSpan(0, _trialStops));
            return;
        }

        Dense<float> inverse = _inverse.Corner(_extent);
        Dense<float> drops = _terms.Window(0, 0, _dropped, _extent),
            adds = _terms.Window(_dropped, 0, _changes - _dropped, _extent);
        MatrixProduct.Add(inverse, -1, drops, drops, Transpose.Left);
        MatrixProduct.Add(inverse, 1, adds, adds, Transpose.Left);
        for (int slot = 0; slot < _extent; slot++)
        {
            if (_uses[slot] == Use.Leaving)
            {
                inverse.ClearCross(slot);
            }

            _uses[slot] = _uses[slot] is Use.Kept or Use.Arriving ? Use.Kept : Use.Free;
        }

        Gain = _trialGain;
    }

    /// <summary>
    /// Marks the slots that the trial keeps and those that it leaves, and lists the stops that have none.
    /// </summary>
    private int Match(ReadOnlySpan<Stop> stops)
    {
        for (int slot = 0; slot < _extent; slot++)
        {
            _uses[slot] = _uses[slot] is Use.Kept or Use.Leaving ? Use.Leaving : Use.Free;
        }

        _extent = _uses.AsSpan(0, _extent).LastIndexOf(Use.Leaving) + 1;
        int arrivals = 0;
        foreach (Stop stop in stops)
        {
            int slot = -1,
                skip;
            do
            {
                skip = _nodes.AsSpan(slot + 1, _extent - slot - 1).IndexOf(stop.Node);
                slot += skip + 1;
            } while (skip >= 0 && (_uses[slot] != Use.Leaving || Math.Abs(_hours[slot] - stop.Hours) > _slackHours));

            if (skip >= 0)
            {
                _uses[slot] = Use.Kept;
            }
            else
            {
                _arrivals[arrivals++] = stop;
            }
        }

        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(int slot)
    {
        Span<float> term = _terms[_changes][.._extent];
        _inverse[slot][.._extent].CopyTo(term);
        for (int i = 0; i < _changes; i++)
        {
            _weights[i] = -_terms[i, slot];
        }

        RowKernels.AddCombination(term, _weights.AsSpan(0, _changes), _terms.Window(0, 0, _changes, _extent));
        _trialGain -= Finish(term, Math.Max(term[slot], 1e-6f));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int slot, Stop stop)
    {
        _nodes[slot] = stop.Node;
        _hours[slot] = stop.Hours;
        _uses[slot] = Use.Arriving;
        Span<float> covariance = _covariance.AsSpan(0, _extent),
            term = _terms[_changes][.._extent];
        Gather(slot, covariance);
        float variance = covariance[slot] + _information.Noise;
        covariance[slot] = 0;

        term.Clear();
        RowKernels.AddCombination(term, covariance, _inverse.Corner(_extent));
        for (int i = 0; i < _changes; i++)
        {
            float overlap = TensorPrimitives.Dot(_terms[i][.._extent], covariance);
            _weights[i] = i < _dropped ? -overlap : overlap;
        }

        RowKernels.AddCombination(term, _weights.AsSpan(0, _changes), _terms.Window(0, 0, _changes, _extent));
        float unexplained = Math.Max(variance - TensorPrimitives.Dot(term, covariance), _information.Noise);
        term[slot] = -1;
        _trialGain += Finish(term, unexplained);
    }

    /// <summary>Scales a term by its pivot, keeps it, and returns v'Sv.</summary>
    private float Finish(Span<float> term, float pivot)
    {
        Span<float> weighted = _scratch.AsSpan(0, _extent);
        TensorPrimitives.Multiply(term, 1 / MathF.Sqrt(pivot), term);
        weighted.Clear();
        RowKernels.AddCombination(weighted, term, _influence.Corner(_extent));
        _changes++;
        return TensorPrimitives.Dot(term, weighted);
    }

    /// <summary>
    /// Looks up a new stop's covariance and influence with the trial's others, faded by the time between them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int slot, Span<float> covariance)
    {
        ReadOnlySpan<float> nodeCovariance = _information.Covariance[_nodes[slot]],
            nodeInfluence = _information.Influence[_nodes[slot]];
        Span<float> influence = _influence[slot][.._extent];
        for (int other = 0; other < covariance.Length; other++)
        {
            covariance[other] = _uses[other] is Use.Kept or Use.Arriving ? nodeCovariance[_nodes[other]] : 0;
            influence[other] = nodeInfluence[_nodes[other]];
        }

        if (_decayRate > 0)
        {
            Fade(_hours[slot], covariance, influence);
        }

        for (int other = 0; other < influence.Length; other++)
        {
            _influence[other, slot] = influence[other];
        }
    }

    private void Fade(float hours, Span<float> covariance, Span<float> influence)
    {
        Span<float> lag = _weights.AsSpan(0, _extent),
            fade = _scratch.AsSpan(0, _extent);
        Decay(hours, lag, fade);
        TensorPrimitives.Multiply(covariance, fade, covariance);
        if (_information.MapHours is { } mapHours)
        {
            // Each reading counts for what is left of it at the map's time.
            Decay((float)mapHours, lag, fade);
            TensorPrimitives.Multiply(
                fade,
                MathF.Exp(Math.Max(-20, -Math.Abs(hours - (float)mapHours) * _decayRate)),
                fade
            );
        }
        else
        {
            // The same, integrated over all map times: (1 + lag) exp(-lag).
            TensorPrimitives.AddMultiply(lag, 1, fade, fade);
        }

        TensorPrimitives.Multiply(influence, fade, influence);
    }

    /// <summary>
    /// Each slot's distance from a time in decay times, and exp of minus that. The cap keeps products clear of
    /// denormals.
    /// </summary>
    private void Decay(float hours, Span<float> lag, Span<float> fade)
    {
        for (int slot = 0; slot < lag.Length; slot++)
        {
            lag[slot] = float.MinNative(20, Math.Abs(_hours[slot] - hours) * _decayRate);
        }

        TensorPrimitives.Negate(lag, fade);
        TensorPrimitives.Exp(fade, fade);
    }
}
