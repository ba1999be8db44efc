using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Planning;

/// <summary>Values the map of every moment of a survey, each made from the readings before that moment alone.</summary>
/// <remarks>
/// This is a Kalman filter run along the route without values. Each stop's reading has an innovation: what the earlier
/// stops do not foretell. Its covariance with the fast and the slow part of each target is what it teaches, and from
/// then on each part fades at its own rate, so its worth to all later maps is an integral in closed form. A reading is
/// worth nothing to the maps before it. A vehicle that plans again daily therefore has no reason to put off the best
/// water.
/// </remarks>
internal sealed class RunningMapScore : IRouteScore
{
    private const int Most = IRouteScore.MostStops;

    // Decay beyond this many decay times is cut short, which keeps products clear of denormals.
    private const float MostDecay = 18;

    private readonly PacedInformation _information;
    private readonly Stop[] _stops = new Stop[Most];

    // The inverse of the Cholesky factor of the readings' covariance, and its transpose. Row i makes innovation i.
    private readonly Dense<float> _whitening = new(Most, Most);
    private readonly Dense<float> _whiteningTransposed = new(Most, Most);

    private readonly PaceTrack _fast;
    private readonly PaceTrack _slow;
    private readonly double[] _gainBefore = new double[Most + 1];
    private readonly float[] _covariances = new float[Most];
    private readonly float[] _overlaps = new float[Most];
    private readonly float[] _weights = new float[Most];

    private int _scored;

    public RunningMapScore(PacedInformation information)
    {
        _information = information;
        _fast = new(information.Fast);
        _slow = new(information.Slow);
    }

    public double Gain { get; private set; }

    public double Reset(ReadOnlySpan<Stop> stops)
    {
        Try(stops);
        Commit();
        return Gain;
    }

    public double Try(ReadOnlySpan<Stop> stops)
    {
        // A stop's worth depends on earlier ones only, so a beginning that the last trial shared is not scored again.
        for (int i = stops.CommonPrefixLength(_stops.AsSpan(0, _scored)); i < stops.Length; i++)
        {
            _stops[i] = stops[i];
            _gainBefore[i + 1] = _gainBefore[i] + Worth(i);
        }

        _scored = stops.Length;
        return _gainBefore[_scored];
    }

    public void Commit() => Gain = _gainBefore[_scored];

    /// <summary>Whole vectors only, so that no kernel has a ragged end.</summary>
    private static int Padded(int count) => (count + 7) & ~7;

    private double Worth(int index)
    {
        Stop stop = _stops[index];
        float sinceLast = stop.Hours - (index == 0 ? 0 : _stops[index - 1].Hours);
        _fast.MoveTo(index, stop.Hours, sinceLast);
        _slow.MoveTo(index, stop.Hours, sinceLast);
        float inverseSd = Innovate(index, _information.NoiseOver(sinceLast));
        Span<float> fast = Teach(_fast, index, inverseSd);
        Span<float> slow = Teach(_slow, index, inverseSd);
        double fastRate = _fast.Part.RatePerHour;
        double slowRate = _slow.Part.RatePerHour;
        return (TensorPrimitives.Dot(fast, fast) * _information.ShareOfMaps(stop.Hours, 2 * fastRate))
            + (2 * TensorPrimitives.Dot(fast, slow) * _information.ShareOfMaps(stop.Hours, fastRate + slowRate))
            + (TensorPrimitives.Dot(slow, slow) * _information.ShareOfMaps(stop.Hours, 2 * slowRate));
    }

    /// <summary>
    /// Finds a reading's covariance with each earlier innovation, and returns 1 over the size of its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Innovate(int index, float noiseVariance)
    {
        GatherCovariances(index);
        int width = Padded(index);
        Span<float> overlaps = _overlaps.AsSpan(0, width);
        overlaps.Clear();
        RowKernels.AddCombination(
            overlaps,
            _covariances.AsSpan(0, index),
            _whiteningTransposed.Window(0, 0, index, width)
        );
        overlaps = overlaps[..index];
        float unexplained = Math.Max(0, _covariances[index] - TensorPrimitives.SumOfSquares(overlaps));
        float inverseSd = 1 / MathF.Sqrt(unexplained + noiseVariance);

        // From here on they are the weights that take the earlier innovations out of this one.
        TensorPrimitives.Multiply(overlaps, -inverseSd, overlaps);
        Span<float> row = _whitening[index];
        row[..Padded(index + 1)].Clear();
        RowKernels.AddCombination(row[..width], overlaps, _whitening.Window(0, 0, index, width));
        row[index] = inverseSd;
        for (int earlier = 0; earlier <= index; earlier++)
        {
            _whiteningTransposed[earlier, index] = row[earlier];
        }

        return inverseSd;
    }

    /// <summary>
    /// A stop's covariance with each earlier one and with itself, as <see cref="Estimation.PacedCovariance"/> defines
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherCovariances(int index)
    {
        int node = _stops[index].Node;
        NodeCovariances fast = _fast.Part.WithNodes,
            slow = _slow.Part.WithNodes;
        ReadOnlySpan<float> fastUnread = fast.Unread[node],
            slowUnread = slow.Unread[node];
        ReadOnlySpan<float> fastFast = fast.LearntFromFast[node],
            fastSlow = fast.LearntFromSlow[node];
        ReadOnlySpan<float> slowFast = slow.LearntFromFast[node],
            slowSlow = slow.LearntFromSlow[node];
        ReadOnlySpan<float> fastFade = _fast.Fades[index],
            slowFade = _slow.Fades[index];
        float fastLeft = _fast.Left[index],
            slowLeft = _slow.Left[index];
        for (int i = 0; i <= index; i++)
        {
            int other = _stops[i].Node;
            _covariances[i] =
                (fastFade[i] * fastUnread[other])
                + (slowFade[i] * slowUnread[other])
                + (_fast.Left[i] * ((fastLeft * fastFast[other]) + (slowLeft * fastSlow[other])))
                + (_slow.Left[i] * ((fastLeft * slowFast[other]) + (slowLeft * slowSlow[other])));
        }
    }

    /// <summary>The covariance of a stop's innovation with one part of each target, at the time of the stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<float> Teach(PaceTrack track, int index, float inverseSd)
    {
        int node = _stops[index].Node;
        NodeCovariances targets = track.Part.WithTargets;
        Span<float> lesson = track.Lessons[index];
        float left = track.Left[index] * inverseSd;
        TensorPrimitives.Multiply(targets.Unread[node], inverseSd, lesson);
        TensorPrimitives.MultiplyAdd(targets.LearntFromFast[node], left * _fast.Left[index], lesson, lesson);
        TensorPrimitives.MultiplyAdd(targets.LearntFromSlow[node], left * _slow.Left[index], lesson, lesson);

        // Stops that this part has forgotten are passed over.
        ReadOnlySpan<float> fades = track.Fades[index][..index];
        int first = fades.LastIndexOf(0) + 1;
        Span<float> weights = _weights.AsSpan(0, index - first);
        TensorPrimitives.Multiply(_overlaps.AsSpan(first, weights.Length), fades[first..], weights);
        RowKernels.AddCombination(lesson, weights, track.Lessons.Window(first, 0, weights.Length, lesson.Length));
        return lesson;
    }

    /// <summary>One part of the sea along the route.</summary>
    private sealed class PaceTrack(PacePart part)
    {
        // A correlation below this is taken as none.
        private const float Forgotten = 1e-4f;

        public PacePart Part => part;

        /// <summary>The share of what is known now that is left at each stop.</summary>
        public float[] Left { get; } = new float[Most];

        /// <summary>For each stop, the correlation in time with each earlier one.</summary>
        public Dense<float> Fades { get; } = new(Most, Most);

        /// <summary>For each stop, what it teaches about each target.</summary>
        public Dense<float> Lessons { get; } = new(Most, part.WithTargets.Unread.Columns);

        public void MoveTo(int index, float hours, float hoursSinceLast)
        {
            Left[index] = Kept(hours);
            Span<float> fades = Fades[index];
            if (index > 0)
            {
                TensorPrimitives.Multiply(Fades[index - 1][..index], Kept(hoursSinceLast), fades);
            }

            for (int i = 0; i < index && fades[i] < Forgotten; i++)
            {
                fades[i] = 0;
            }

            fades[index] = 1;
        }

        private float Kept(float hours) => MathF.Exp(-Math.Min(MostDecay, hours * (float)part.RatePerHour));
    }
}
