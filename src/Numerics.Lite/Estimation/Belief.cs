using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>
/// The prior merged with the readings so far: a Gaussian over the whole field and the sensors' errors.
/// </summary>
/// <remarks>
/// Anything measurable has a feature vector f: its loading on each mode and sensor term, then its prior covariance
/// with each layer of the residual at that layer's anchors. Its mean is the expected field + f'w, and its covariance
/// with g is the residual's prior covariance + f'Dg. For the modes and sensors, w and D are an ordinary Kalman state
/// and covariance. For the anchors they are the dual form of a Gaussian process (Csató and Opper 2002), where time
/// passes by scaling alone. All of it is exact until a layer's anchors run out, when the one that matters least is
/// marginalised away.
/// </remarks>
public sealed partial class Belief
{
    // Gain, drift and quenching, in this order.
    internal const int TermsPerSensor = 3;

    // The sea has heavy tails, and they are in its small patches: a plume, a bay, the edge of a bloom.
    private const double LocalBeyondSigmas = 2;

    // The slowest comes last, and the states of its unused anchors are left out of every sum.
    private readonly Anchors[] _layers;
    private readonly int _firstAnchor;
    private readonly double[] _weights;
    private readonly Dense<double> _covariance;
    private readonly CloudRecord _clouds;

    // Workspaces, so that a reading allocates nothing.
    private readonly double[] _features;
    private readonly double[] _gain;
    private readonly double[] _persistence;

    private Wildness _wildness;

    internal Belief(Prior prior, EstimatorSettings settings)
    {
        settings.Validate();
        Prior = prior;
        Settings = settings;
        _firstAnchor = prior.Modes.Count + (TermsPerSensor * settings.Sensors);
        _layers = AnchorLayout.For(prior, settings, _firstAnchor);
        _clouds = new(prior);
        int capacity = Slowest.FirstState + Slowest.Capacity;
        _weights = new double[capacity];
        _features = new double[capacity];
        _gain = new double[capacity];
        _persistence = new double[capacity];
        _covariance = new(capacity, capacity);
        for (int mode = 0; mode < prior.Modes.Count; mode++)
        {
            _covariance[mode, mode] = 1;
        }

        double drift = settings.Frozen ? 0 : settings.DriftSdLog10PerDay;
        double quenching = settings.Frozen ? 0 : settings.QuenchingLog10;
        for (int gain = prior.Modes.Count; gain < _firstAnchor; gain += TermsPerSensor)
        {
            _covariance[gain, gain] = settings.BiasSdLog10 * settings.BiasSdLog10;
            _covariance[gain + 1, gain + 1] = drift * drift;
            _covariance[gain + 2, gain + 2] = quenching * quenching;
            _weights[gain + 2] = -quenching;
        }
    }

    /// <summary>What was known before any reading.</summary>
    public Prior Prior { get; }

    /// <summary>What is assumed of the sensors.</summary>
    public EstimatorSettings Settings { get; }

    /// <summary>The time of the latest reading, if there has been one.</summary>
    public DateTimeOffset? Time { get; private set; }

    /// <summary>Whether the sea changes, and has a fast layer on top of its slow one.</summary>
    internal bool HasTwoPaces => _layers.Length > 1 && !Settings.Frozen;

    /// <summary>
    /// The factor by which its own surprises have widened the belief. The states are kept without it.
    /// </summary>
    internal double Widening => _wildness.Sd;

    private Anchors Slowest => _layers[^1];

    private int Size => Slowest.FirstState + Slowest.Count;

    private Dense<double> Covariance => _covariance.Corner(Size);

    // The sensors' states lie between these. In a fleet they are most of the state, and most features are zero there.
    private StateRange ModeStates => new(0, Prior.Modes.Count);

    private StateRange AnchorStates => new(_firstAnchor, Size - _firstAnchor);

    /// <summary>The errors of one sensor, as of the latest reading.</summary>
    public SensorEstimate Sensor(int sensor = 0)
    {
        int gain = GainIndex(sensor);
        return new(Term(gain), Term(gain + 1), Term(gain + 2));

        Estimate Term(int index) => new(_weights[index], Math.Sqrt(Math.Max(0, _covariance[index, index])));
    }

    /// <summary>Lets the ocean and the sensors change until a later time. An earlier time changes nothing.</summary>
    internal void AdvanceTo(DateTimeOffset time)
    {
        while (NextView(time) is { } view)
        {
            Age(view.Time);
            See(view);
        }

        Age(time);
    }

    /// <summary>What a measurement is expected to read, with its noise.</summary>
    internal Estimate Predict(in Measurement measurement)
    {
        AdvanceTo(measurement.Time);
        Estimate predicted = Project(measurement);
        return predicted with { SdLog10 = predicted.SdLog10 * Widening };
    }

    /// <summary>Merges a reading, and learns from how far off its prediction was.</summary>
    internal void Update(in Measurement measurement)
    {
        AdvanceTo(measurement.Time);
        if (HasTwoPaces)
        {
            MeetSurprise(measurement);
        }

        Condition(measurement);
    }

    /// <summary>Takes away the doubt that a reading will, whatever its value turns out to be.</summary>
    internal void Anticipate(in Measurement measurement) =>
        Condition(measurement with { Log10 = Predict(measurement).Log10 });

    /// <summary>
    /// Admits an event that the prior did not foresee: a local patch, centred on a cell, of unknown
    /// sign and the given size. It then explains a bloom that would otherwise be blamed on the modes or the sensor.
    /// </summary>
    internal void Widen(int cell, double sdLog10)
    {
        Anchors layer = Array.Find(_layers, layer => layer.IsForEvents) ?? Slowest;
        int anchor = Anchor(layer, cell);
        double spread = ExpectedAt(Time ?? Prior.ValidFrom).Spread;
        double loading = Prior.Residual.SdLog10.Span[cell] * spread * layer.Amplitude * Widening;
        _covariance[anchor, anchor] += sdLog10 * sdLog10 / (loading * loading);
    }

    internal Expectation ExpectedAt(DateTimeOffset time) => Prior.At(Settings.Frozen ? Prior.Midpoint : time);

    private double DaysUntil(DateTimeOffset time) =>
        Settings.Frozen || Time is not { } now ? 0 : (time - now).TotalDays;

    private int GainIndex(int sensor)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)sensor, (uint)Settings.Sensors, nameof(sensor));
        return Prior.Modes.Count + (TermsPerSensor * sensor);
    }

    /// <summary>
    /// The first view after the belief's time and no later than another. A frozen sea is one that none has seen.
    /// </summary>
    private SatelliteView? NextView(DateTimeOffset until) => Settings.Frozen ? null : _clouds.Next(Time, until);

    private void See(SatelliteView view)
    {
        for (int block = 0; block < view.IsClear.Length; block++)
        {
            if (view.IsClear[block])
            {
                Condition(_clouds.Sighting(view, block, Widening));
            }
        }
    }

    /// <summary>Learns how wild the sea is, and puts what is still too surprising down to a local event.</summary>
    private void MeetSurprise(in Measurement measurement)
    {
        Estimate predicted = Project(measurement);
        double error = measurement.Log10 - predicted.Log10;
        double variance = Math.Pow(predicted.SdLog10 * Widening, 2);
        double noiseVariance = measurement.SdLog10 * measurement.SdLog10;
        var step = new Surprise(error, Math.Max(0, variance - noiseVariance) / _wildness.Variance, noiseVariance);
        _wildness = _wildness.Learn(step, Departure(measurement));
        double shortfall = Math.Pow(error / LocalBeyondSigmas, 2) - variance;
        if (shortfall > 0)
        {
            Widen(measurement.Cell, Math.Sqrt(shortfall));
        }
    }

    /// <summary>A reading against the pack alone, once what is known of its sensor is allowed for.</summary>
    private Surprise Departure(in Measurement measurement)
    {
        (Estimate gain, _, Estimate quenching) = Sensor(measurement.Sensor);
        double expected =
            ExpectedAt(measurement.Time).Log10(measurement.Cell)
            + gain.Log10
            + (measurement.Daylight * quenching.Log10);
        double noiseVariance =
            Math.Pow(measurement.SdLog10, 2)
            + Math.Pow(gain.SdLog10, 2)
            + Math.Pow(measurement.Daylight * quenching.SdLog10, 2);
        return new(
            measurement.Log10 - expected,
            _clouds.VarianceWithoutReadings(measurement.Cell, measurement.Time),
            noiseVariance
        );
    }

    private void Age(DateTimeOffset time)
    {
        double days = DaysUntil(time);
        Time = Time > time ? Time : time;
        if (days <= 0)
        {
            return;
        }

        _wildness = _wildness.After(days);
        Dense<double> covariance = Covariance;
        Span<double> persistence = Persistence(days, _persistence);
        double driftDays = -SensorDrift.DecayDays * double.ExpM1(-days / SensorDrift.DecayDays);
        SensorDrift.Apply(driftDays, new(Prior.Modes.Count, _firstAnchor - Prior.Modes.Count), _weights, covariance);
        for (int gain = Prior.Modes.Count; gain < _firstAnchor; gain += TermsPerSensor)
        {
            persistence[gain + 1] = Math.Exp(-days / SensorDrift.DecayDays);
        }

        TensorPrimitives.Multiply(_weights.AsSpan(0, Size), persistence, _weights);
        RowKernels.ScaleBothSides<double>(covariance, persistence);
        for (int i = 0; i < _firstAnchor; i++)
        {
            // Only modes and drift rates decay, and each is topped up towards its stationary variance.
            double stationarySd = i < Prior.Modes.Count ? 1 : Settings.DriftSdLog10PerDay;
            covariance[i, i] += stationarySd * stationarySd * (1 - (persistence[i] * persistence[i]));
        }
    }

    /// <summary>The share of each ocean state that lasts for some days, and 1 for the sensors' states.</summary>
    private Span<double> Persistence(double days, Span<double> result)
    {
        for (int mode = 0; mode < Prior.Modes.Count; mode++)
        {
            result[mode] = Math.Exp(-days / Prior.Modes[mode].DecayDays);
        }

        result[Prior.Modes.Count.._firstAnchor].Fill(1);
        foreach (Anchors layer in _layers)
        {
            result.Slice(layer.FirstState, layer.Capacity).Fill(Math.Exp(-days / layer.Layer.DecayDays));
        }

        return result[..Size];
    }

    /// <summary>The Kalman update.</summary>
    private void Condition(in Measurement measurement)
    {
        Span<int> anchors = stackalloc int[_layers.Length];
        for (int i = 0; i < anchors.Length; i++)
        {
            anchors[i] = _layers[i].IsForEvents ? -1 : Anchor(_layers[i], measurement.Cell);
        }

        Estimate predicted = Project(measurement);
        Span<double> gain = _gain.AsSpan(0, Size);
        double sd = ExpectedAt(measurement.Time).Spread * Prior.Residual.SdLog10.Span[measurement.Cell];
        for (int i = 0; i < anchors.Length; i++)
        {
            if (anchors[i] >= 0)
            {
                gain[anchors[i]] += Loading(_layers[i], sd);
            }
        }

        double surprise = (measurement.Log10 - predicted.Log10) / predicted.SdLog10;
        TensorPrimitives.Divide(gain, predicted.SdLog10, gain);
        TensorPrimitives.MultiplyAdd(gain, surprise, _weights.AsSpan(0, Size), _weights);
        RowKernels.AddOuter<double>(Covariance, gain, subtract: true);
    }

    /// <summary>Predicts a measurement without the widening, and leaves Df in the gain workspace.</summary>
    private Estimate Project(in Measurement measurement)
    {
        // A late reading sees today's ocean through the decay since, and the rest of it counts as noise.
        double ageDays = -DaysUntil(measurement.Time);
        Span<double> features = _features.AsSpan(0, Size);
        Span<double> persistence = Persistence(ageDays, _persistence);
        Expectation expected = ExpectedAt(measurement.Time);
        double sd = expected.Spread * Prior.Residual.SdLog10.Span[measurement.Cell];
        double noiseVariance = measurement.SdLog10 * measurement.SdLog10 / _wildness.Variance;
        double variance = noiseVariance;
        features.Clear();
        foreach (Anchors layer in _layers)
        {
            Span<double> covariances = layer.States.Of(features);
            layer.Correlate(Site.Of(Prior, measurement.Cell), covariances);
            TensorPrimitives.Multiply(covariances, Loading(layer, sd), covariances);
            variance += sd * sd * layer.Layer.Variance;
        }

        for (int mode = 0; mode < Prior.Modes.Count; mode++)
        {
            double loading = expected.Spread * Prior.Modes[mode].Log10.Span[measurement.Cell];
            features[mode] = loading * persistence[mode];
            variance += (loading * loading) - (features[mode] * features[mode]);
        }

        StateRange sensor = default;
        if (measurement.Sensor != Measurement.Satellite)
        {
            sensor = new(GainIndex(measurement.Sensor), TermsPerSensor);
            ReadOnlySpan<double> terms = [1, -ageDays, measurement.Daylight];
            terms.CopyTo(sensor.Of(features));
        }

        Span<double> gain = _gain.AsSpan(0, Size);
        gain.Clear();
        foreach (StateRange states in (ReadOnlySpan<StateRange>)[ModeStates, sensor, AnchorStates])
        {
            RowKernels.AddCombination(
                gain,
                states.Of(features),
                _covariance.Window(states.First, 0, states.Count, Size)
            );
        }

        variance += TensorPrimitives.Dot<double>(features, gain);
        double mean =
            expected.Log10(measurement.Cell) + TensorPrimitives.Dot<double>(features, _weights.AsSpan(0, Size));
        return new(mean, Math.Sqrt(Math.Max(variance, noiseVariance)));
    }

    /// <summary>How much of a layer, as it is now, shows in the measurement that was last projected.</summary>
    private double Loading(Anchors layer, double residualSd) =>
        residualSd * layer.Amplitude * _persistence[layer.FirstState];

    /// <summary>The state that carries a layer in a cell, made if need be.</summary>
    private int Anchor(Anchors layer, int cell) =>
        layer.StateOf(cell, _weights.AsSpan(0, Size), Covariance, _features, _gain);
}
