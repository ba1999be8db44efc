using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>The prior merged with the readings so far: a Gaussian over the whole field and the sensors' errors.</summary>
/// <remarks>
/// Anything measurable has a feature vector f: its loading on each mode and sensor term, then its prior covariance
/// with the residual at each anchor. Its mean is the expected field + f'w, and its covariance with g is the
/// residual's prior covariance + f'Dg. For the modes and sensors, w and D are an ordinary Kalman state and
/// covariance. For the anchors they are the dual form of a Gaussian process, where time passes by scaling alone.
/// All of it is exact until the anchors run out, when the one that matters least is marginalised away.
/// </remarks>
public sealed partial class Belief
{
    // Gain, drift and quenching, in this order.
    private const int TermsPerSensor = 3;

    // Fouling keeps its rate for about a season.
    private const double DriftDecayDays = 90;

    private readonly Anchors _anchors;
    private readonly int _firstAnchor;
    private readonly double[] _weights;
    private readonly Dense<double> _covariance;

    // Workspaces, so that a reading allocates nothing.
    private readonly double[] _features;
    private readonly double[] _gain;
    private readonly double[] _persistence;

    internal Belief(Prior prior, EstimatorSettings settings)
    {
        settings.Validate();
        Prior = prior;
        Settings = settings;
        Kernel = new(prior.Residual.RangeKm, prior.Residual.Nugget);
        int places = Math.Min(settings.Places, prior.Sea.Cells);
        _anchors = new(prior.Sea, Kernel, places);
        _firstAnchor = prior.Modes.Count + (TermsPerSensor * settings.Sensors);
        int capacity = _firstAnchor + places;
        _weights = new double[capacity];
        _features = new double[capacity];
        _gain = new double[capacity];
        _persistence = new double[capacity];
        _covariance = new(capacity, capacity);
        for (int mode = 0; mode < prior.Modes.Count; mode++)
        {
            _covariance[mode, mode] = 1;
        }

        for (int gain = prior.Modes.Count; gain < _firstAnchor; gain += TermsPerSensor)
        {
            double drift = settings.Frozen ? 0 : settings.DriftSdLog10PerDay,
                quenching = settings.Frozen ? 0 : settings.QuenchingLog10;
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

    internal ExponentialKernel Kernel { get; }

    private int Size => _firstAnchor + _anchors.Count;

    private Dense<double> Covariance => _covariance.Corner(Size);

    // The sensors' states lie between these. In a fleet they are most of the state, and most features are zero there.
    private (int First, int Count) ModeStates => (0, Prior.Modes.Count);

    private (int First, int Count) AnchorStates => (_firstAnchor, _anchors.Count);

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
        double days = DaysUntil(time);
        Time = Time > time ? Time : time;
        if (days <= 0)
        {
            return;
        }

        Dense<double> covariance = Covariance;
        Span<double> persistence = Persistence(days, _persistence);
        Drift(-DriftDecayDays * double.ExpM1(-days / DriftDecayDays));
        for (int gain = Prior.Modes.Count; gain < _firstAnchor; gain += TermsPerSensor)
        {
            persistence[gain + 1] = Math.Exp(-days / DriftDecayDays);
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

    /// <summary>What a measurement is expected to read, with its noise.</summary>
    internal Estimate Predict(in Measurement measurement)
    {
        AdvanceTo(measurement.Time);
        return Project(measurement, out _);
    }

    /// <summary>The Kalman update.</summary>
    internal void Update(in Measurement measurement)
    {
        AdvanceTo(measurement.Time);
        int anchor = Anchor(measurement.Cell);
        Estimate predicted = Project(measurement, out double residualLoading);
        Span<double> gain = _gain.AsSpan(0, Size);
        gain[anchor] += residualLoading;
        TensorPrimitives.Divide(gain, predicted.SdLog10, gain);
        TensorPrimitives.MultiplyAdd(
            gain,
            (measurement.Log10 - predicted.Log10) / predicted.SdLog10,
            _weights.AsSpan(0, Size),
            _weights
        );
        RowKernels.AddOuter<double>(Covariance, gain, subtract: true);
    }

    /// <summary>
    /// Admits an event that the prior did not foresee: a patch of the residual's shape, centred on a cell, of unknown
    /// sign and the given size. It then explains a bloom that would otherwise be blamed on the modes or the sensor.
    /// </summary>
    internal void Widen(int cell, double sdLog10)
    {
        int anchor = Anchor(cell);
        double loading = Prior.Residual.SdLog10.Span[cell] * ExpectedAt(Time ?? Prior.ValidFrom).Spread;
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

    /// <summary>The share of each ocean state that lasts for some days, and 1 for the sensors' states.</summary>
    private Span<double> Persistence(double days, Span<double> result)
    {
        for (int mode = 0; mode < Prior.Modes.Count; mode++)
        {
            result[mode] = Math.Exp(-days / Prior.Modes[mode].DecayDays);
        }

        result[Prior.Modes.Count.._firstAnchor].Fill(1);
        result[_firstAnchor..].Fill(Math.Exp(-days / Prior.Residual.DecayDays));
        return result[..Size];
    }

    /// <summary>Predicts a measurement, and leaves Df in the gain workspace.</summary>
    private Estimate Project(in Measurement measurement, out double residualLoading)
    {
        // A late reading sees today's ocean through the decay since, and the rest of it counts as noise.
        double ageDays = -DaysUntil(measurement.Time);
        Span<double> features = _features.AsSpan(0, Size),
            gain = _gain.AsSpan(0, Size),
            persistence = Persistence(ageDays, _persistence);
        Expectation expected = ExpectedAt(measurement.Time);
        double sd = expected.Spread * Prior.Residual.SdLog10.Span[measurement.Cell];
        double variance = (sd * sd) + (measurement.SdLog10 * measurement.SdLog10);
        for (int mode = 0; mode < Prior.Modes.Count; mode++)
        {
            double loading = expected.Spread * Prior.Modes[mode].Log10.Span[measurement.Cell];
            features[mode] = loading * persistence[mode];
            variance += (loading * loading) - (features[mode] * features[mode]);
        }

        int sensor = GainIndex(measurement.Sensor);
        features[Prior.Modes.Count.._firstAnchor].Clear();
        features[sensor] = 1;
        features[sensor + 1] = -ageDays;
        features[sensor + 2] = measurement.Daylight;
        residualLoading = sd * _persistence[_firstAnchor];
        _anchors.Correlate(measurement.Cell, features[_firstAnchor..]);
        TensorPrimitives.Multiply(features[_firstAnchor..], residualLoading, features[_firstAnchor..]);

        gain.Clear();
        foreach (
            (int first, int count) in (ReadOnlySpan<(int, int)>)[ModeStates, (sensor, TermsPerSensor), AnchorStates]
        )
        {
            RowKernels.AddCombination(gain, features.Slice(first, count), _covariance.Window(first, 0, count, Size));
        }

        variance += TensorPrimitives.Dot<double>(features, gain);
        double mean =
            expected.Log10(measurement.Cell) + TensorPrimitives.Dot<double>(features, _weights.AsSpan(0, Size));
        return new(mean, Math.Sqrt(Math.Max(variance, measurement.SdLog10 * measurement.SdLog10)));
    }

    /// <summary>The state that carries a cell's residual, made if need be.</summary>
    private int Anchor(int cell)
    {
        int slot = _anchors.Cells.IndexOf(cell);
        if (slot < 0)
        {
            slot = _anchors.IsFull ? Evict() : _anchors.Count;
            _anchors.Occupy(slot, cell);
        }

        return _firstAnchor + slot;
    }

    /// <summary>Frees the anchor that the others can best replace. What is believed at those others does not change.</summary>
    private int Evict()
    {
        int slot = 0;
        double least = double.MaxValue;
        for (int i = 0, state = _firstAnchor; i < _anchors.Count; i++, state++)
        {
            double loss =
                (Math.Abs(_covariance[state, state]) + (_weights[state] * _weights[state])) * _anchors.Uniqueness(i);
            (slot, least) = loss < least ? (i, loss) : (slot, least);
        }

        int gone = _firstAnchor + slot;
        Span<double> heirs = _features,
            bequest = _gain;
        heirs[.._firstAnchor].Clear();
        _anchors.Release(slot, heirs[_firstAnchor..]);
        TensorPrimitives.MultiplyAdd(heirs, _weights[gone], _weights, _weights);

        // With d the anchor's row of D and c its own entry, D += h d' + d h' + c h h'.
        TensorPrimitives.MultiplyAdd(heirs, _covariance[gone, gone] / 2, _covariance[gone], bequest);
        RowKernels.AddOuterBothWays<double>(_covariance, heirs, bequest);
        _covariance.ClearCross(gone);
        _weights[gone] = 0;
        return slot;
    }

    /// <summary>Each sensor's gain moves by some days of its drift.</summary>
    private void Drift(double days)
    {
        Dense<double> covariance = Covariance;
        int firstGain = Prior.Modes.Count;
        for (int gain = firstGain; gain < _firstAnchor; gain += TermsPerSensor)
        {
            _weights[gain] += days * _weights[gain + 1];
            TensorPrimitives.MultiplyAdd(covariance[gain + 1], days, covariance[gain], covariance[gain]);
        }

        // The same for the columns. Between two gains, rounding would differ on the two sides of the diagonal, so one side is copied.
        for (int state = 0; state < covariance.Rows; state++)
        {
            Span<double> row = covariance[state];
            bool isGain = state < _firstAnchor && (state - firstGain) % TermsPerSensor == 0;
            for (int gain = firstGain; gain < _firstAnchor; gain += TermsPerSensor)
            {
                row[gain] = isGain && gain < state ? covariance[gain, state] : row[gain] + (days * row[gain + 1]);
            }
        }
    }
}

/// <summary>A reading in the filter's terms.</summary>
/// <param name="Time">When it was taken.</param>
/// <param name="Cell">The cell that it stands for.</param>
/// <param name="Log10">The value read.</param>
/// <param name="SdLog10">Its noise, above zero.</param>
/// <param name="Sensor">Whose gain it carries.</param>
/// <param name="Daylight">The sine of the sun's elevation, or 0 at night.</param>
internal readonly record struct Measurement(
    DateTimeOffset Time,
    int Cell,
    double Log10,
    double SdLog10,
    int Sensor = 0,
    double Daylight = 0
);
