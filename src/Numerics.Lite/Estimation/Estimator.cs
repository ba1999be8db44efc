using System.Runtime.InteropServices;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Estimation;

/// <summary>Decides how far to trust each reading, and merges it into a belief. A reading allocates nothing.</summary>
public sealed class Estimator
{
    private const byte NewestStateVersion = 2;

    // Even a perfect sensor reads a point, not a cell. The floor also keeps the covariance well conditioned.
    private const double LeastNoiseLog10 = 1e-3;

    // A reading from a suspect sensor has at least this much noise: a factor of two.
    private const double SuspectNoiseLog10 = 0.3;

    private readonly QualityMemory[] _series;
    private readonly List<Outcome> _settled;

    /// <summary>Starts from a prior with no readings.</summary>
    public Estimator(Prior prior, EstimatorSettings? settings = null)
    {
        Belief = new(prior, settings ?? new());
        _series = [.. Enumerable.Range(0, Belief.Settings.Sensors).Select(_ => new QualityMemory())];
        _settled = new(QualityMemory.MostHeld * _series.Length);
    }

    /// <summary>The prior merged with every reading that has been used.</summary>
    public Belief Belief { get; }

    /// <summary>The final outcomes, oldest first, of the held readings that the latest call settled.</summary>
    public ReadOnlySpan<Outcome> Settled => CollectionsMarshal.AsSpan(_settled);

    private QualityLimits Limits => Belief.Settings.Quality;

    /// <summary>Resumes exactly where <see cref="Save"/> left off, given the same prior and settings.</summary>
    /// <exception cref="InvalidDataException">
    /// The state is cut short, or belongs to another prior or other settings.
    /// </exception>
    public static Estimator Restore(Prior prior, EstimatorSettings settings, byte[] state)
    {
        var estimator = new Estimator(prior, settings);
        using var reader = new BinaryReader(new MemoryStream(state));
        try
        {
            byte version = reader.ReadByte();
            if (version is 0 or > NewestStateVersion)
            {
                throw new InvalidDataException("The saved belief comes from a newer ChlEdge.");
            }

            if (version != estimator.Belief.StateVersion)
            {
                throw Belief.MadeOtherwise();
            }

            estimator.Belief.Load(reader);
            Array.ForEach(estimator._series, series => series.Load(reader));
            return estimator;
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("The saved belief is damaged.", error);
        }
    }

    /// <summary>The belief and the quality tests' memory, as bytes.</summary>
    public byte[] Save()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Belief.StateVersion);
        Belief.Save(writer);
        Array.ForEach(_series, series => series.Save(writer));
        return bytes.ToArray();
    }

    /// <summary>Tests a reading and, unless it fails or has to wait, merges it.</summary>
    public Outcome Assimilate(Reading reading, int sensor = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)sensor, (uint)_series.Length, nameof(sensor));
        _settled.Clear();
        QualityMemory series = _series[sensor];
        Outcome outcome = Screen(reading, series);
        if (outcome.IsRejected)
        {
            return outcome;
        }

        Measurement measurement = Measure(reading, sensor);
        (Sample sample, double surprise) = Compare(measurement);
        if (series.Held.Count > 0 && surprise * Math.Sign(series.Held[0].Surprise) < Limits.GateSigmas / 2)
        {
            SettleUnconfirmed(sensor, sample);
            (sample, surprise) = Compare(measurement);
        }

        Sample? before = series.Held.Count > 0 ? Compare(Measure(series.Held[^1].Reading, sensor)).Sample : series.Last;
        QualityFlags flags = outcome.Flags with
        {
            Spike = Qartod.Spike(before, sample, null, Limits),
            RateOfChange = Qartod.RateOfChange(before, sample, Limits),
            Gate = Math.Abs(surprise) > Limits.GateSigmas ? Grade.Suspect : Grade.Good,
        };
        outcome = new(reading, Verdict.Held, flags, surprise);

        // A jump that the prior foresaw, as on nearing a coast, need not wait.
        bool mayBeSpike =
            flags is { Spike: Grade.NotEvaluated, RateOfChange: not Grade.NotEvaluated }
            && Math.Abs(surprise) > Limits.GateSigmas / 2;
        if (series.Held.Count == 0 && flags.Gate == Grade.Good && !mayBeSpike)
        {
            return Merge(outcome, sensor, flags.Overall == Grade.Suspect ? Verdict.Doubted : Verdict.Used);
        }

        series.Held.Add(outcome);
        return series.Held.Count > QualityMemory.MostHeld ? Confirm(sensor) : outcome;
    }

    /// <summary>Assimilates a finished series from one sensor, and returns each reading's final outcome.</summary>
    public Outcome[] AssimilateAll(IEnumerable<Reading> readings, int sensor = 0)
    {
        List<Outcome> outcomes = [];
        Queue<int> waiting = [];
        foreach (Reading reading in readings)
        {
            outcomes.Add(Assimilate(reading, sensor));
            Record();
            if (outcomes[^1].Verdict == Verdict.Held)
            {
                waiting.Enqueue(outcomes.Count - 1);
            }
        }

        _settled.Clear();
        SettleUnconfirmed(sensor, null);
        Record();
        return [.. outcomes];

        void Record()
        {
            // Readings held from before this series come first, and have no place in it.
            foreach (Outcome settled in Settled[Math.Max(0, Settled.Length - waiting.Count)..])
            {
                outcomes[waiting.Dequeue()] = settled;
            }
        }
    }

    /// <summary>Merges, at reduced weight, every reading that still waits. Call it when no more will come.</summary>
    public ReadOnlySpan<Outcome> Flush()
    {
        _settled.Clear();
        for (int sensor = 0; sensor < _series.Length; sensor++)
        {
            SettleUnconfirmed(sensor, null);
        }

        return Settled;
    }

    /// <summary>The tests that need neither the belief nor a later reading.</summary>
    private Outcome Screen(Reading reading, QualityMemory series)
    {
        const Grade Later = Grade.NotEvaluated;
        var flags = new QualityFlags(Qartod.GrossRange(reading.Chl, Limits), Later, Later, Later, Later);
        if (flags.GrossRange == Grade.Fail)
        {
            return new(reading, Verdict.OutOfRange, flags, 0);
        }

        series.Flat = series.Flat.Extend(reading.Time, reading.Chl, Limits);
        flags = flags with { FlatLine = series.Flat.Judge(Limits) };
        return new(reading, flags.FlatLine == Grade.Fail ? Verdict.FlatLine : VerdictOn(reading.Position), flags, 0);
    }

    /// <summary>A reading in the sea is held for the tests that follow.</summary>
    private Verdict VerdictOn(GeoPoint position)
    {
        Sea sea = Belief.Prior.Sea;
        if (!position.IsValid || sea.Grid.PixelAt(position) < 0)
        {
            return Verdict.OffGrid;
        }

        return sea.CellNear(position) < 0 ? Verdict.OnLand : Verdict.Held;
    }

    private Measurement Measure(Reading reading, int sensor)
    {
        EstimatorSettings settings = Belief.Settings;
        double daylight = settings.Frozen ? 0 : Sun.Daylight(reading.Time, reading.Position);

        // Near the detection limit, a fixed noise of half that limit outgrows the proportional one.
        double chl = Math.Max(reading.Chl, Limits.DetectionLimitChl),
            dark = Limits.DetectionLimitChl / (2 * Math.Log(10) * chl);
        double noise = Math.Max(Math.Max(settings.SensorSdLog10, LeastNoiseLog10), dark);

        // Cloud and mixing make each day's quenching differ from the usual by about half of it.
        noise = double.Hypot(noise, daylight * settings.QuenchingLog10 / 2);
        return new(reading.Time, Belief.Prior.Sea.CellNear(reading.Position), Math.Log10(chl), noise, sensor, daylight);
    }

    private (Sample Sample, double Surprise) Compare(in Measurement measurement)
    {
        Estimate predicted = Belief.Predict(measurement);
        return (
            new(measurement.Time, Departure(measurement), predicted.SdLog10),
            (measurement.Log10 - predicted.Log10) / predicted.SdLog10
        );
    }

    private double Departure(in Measurement measurement) =>
        measurement.Log10 - Belief.ExpectedAt(measurement.Time).Log10(measurement.Cell);

    /// <summary>
    /// The variance that a measurement's prediction lacks for it to lie within some standard deviations.
    /// </summary>
    private double Shortfall(in Measurement measurement, double sigmas)
    {
        Estimate predicted = Belief.Predict(measurement);
        return Math.Max(
            0,
            Math.Pow((measurement.Log10 - predicted.Log10) / sigmas, 2) - Math.Pow(predicted.SdLog10, 2)
        );
    }

    private Outcome Merge(Outcome outcome, int sensor, Verdict verdict)
    {
        Measurement measurement = Measure(outcome.Reading, sensor);
        if (verdict == Verdict.Doubted)
        {
            // Enough noise to bring it well inside the gate: the wilder the value, the less it moves the map.
            double noise = double.Hypot(measurement.SdLog10, Math.Sqrt(Shortfall(measurement, Limits.GateSigmas / 2)));
            bool sensorSuspect = outcome.Flags is { GrossRange: Grade.Suspect } or { FlatLine: Grade.Suspect };
            measurement = measurement with { SdLog10 = sensorSuspect ? Math.Max(SuspectNoiseLog10, noise) : noise };
        }

        Belief.Update(measurement);
        _series[sensor].Last = new(measurement.Time, Departure(measurement));
        return outcome with { Verdict = verdict };
    }

    /// <summary>
    /// The surprise has ended before it made a run, so each held reading is a spike or a small patch.
    /// </summary>
    private void SettleUnconfirmed(int sensor, Sample? after)
    {
        QualityMemory series = _series[sensor];
        Sample? before = series.Last;
        foreach (Outcome held in series.Held)
        {
            QualityFlags flags = held.Flags with
            {
                Spike = Qartod.Spike(before, Compare(Measure(held.Reading, sensor)).Sample, after, Limits),
            };
            Outcome outcome = held with { Flags = flags, Verdict = Verdict.Spike };

            // Real patches are far commoner than a Gaussian allows, so a surprise that its neighbours bear out counts
            // in full.
            QualityFlags judged = flags.Spike == Grade.Good ? flags with { Gate = Grade.Good } : flags;
            Verdict ifMerged = judged.Overall == Grade.Suspect ? Verdict.Doubted : Verdict.Used;
            _settled.Add(flags.Spike == Grade.Fail ? outcome : Merge(outcome, sensor, ifMerged));
        }

        series.Held.Clear();
    }

    /// <summary>The ocean has done something that the filter ruled out, so the filter gives way.</summary>
    private Outcome Confirm(int sensor)
    {
        List<Outcome> held = _series[sensor].Held;
        Outcome latest = default;
        for (int i = 0; i < held.Count; i++)
        {
            Measurement measurement = Measure(held[i].Reading, sensor);

            // Just past the gate the modes may still be the cause. The further past, the more surely it is an event of
            // its own.
            double sigmas = Math.Clamp(
                Limits.GateSigmas * Limits.GateSigmas / Math.Abs(held[i].Surprise),
                Limits.GateSigmas / 4,
                Limits.GateSigmas
            );
            Belief.Widen(measurement.Cell, Math.Sqrt(Shortfall(measurement, sigmas)));
            latest = Merge(held[i], sensor, Verdict.Confirmed);
            if (i < held.Count - 1)
            {
                _settled.Add(latest);
            }
        }

        held.Clear();
        return latest;
    }
}
