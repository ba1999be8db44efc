using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Missions;

/// <summary>
/// Everything that a device decides, with no IO or clock. The same calls in the same order give the same decisions,
/// so a journal of them replays anywhere.
/// </summary>
internal sealed class Mission
{
    // An alert is raised above the first probability, and not again until it has fallen below the second.
    private const double BloomLikely = 0.8;
    private const double BloomOver = 0.3;

    private MissionMemory _memory = new();
    private (MissionSettings Settings, Prior Prior, DriftForecast Forecast)? _drift;

    public Mission(Prior prior, MissionSettings settings)
    {
        Settings = settings;
        Estimator = new(prior, WithPeers(settings));
    }

    /// <summary>An operator's command replaces these. The estimator keeps the ones that it was made with.</summary>
    public MissionSettings Settings { get; set; }

    public Estimator Estimator { get; private set; }

    /// <summary>A vehicle's drift forecast. It stays the same object until the pack or the settings change.</summary>
    public DriftForecast? Drift
    {
        get
        {
            if (Settings.Vehicle is not { } vehicle)
            {
                return null;
            }

            Prior prior = Estimator.Belief.Prior;
            if (!ReferenceEquals(_drift?.Settings, Settings) || _drift?.Prior != prior)
            {
                var drifting = new DriftingVehicle(
                    vehicle.SpeedMps,
                    vehicle.ArrivalKm,
                    vehicle.NavigationErrorKm,
                    Settings.Cadence
                );
                _drift = (Settings, prior, new(prior, vehicle.Limits, drifting));
            }

            return _drift!.Value.Forecast;
        }
    }

    /// <summary>Resumes from what <see cref="Estimator.Save"/> and <see cref="SaveState"/> gave.</summary>
    /// <exception cref="InvalidDataException">
    /// They are damaged, or were saved with another prior or other settings.
    /// </exception>
    public static Mission Restore(Prior prior, MissionSettings settings, byte[] belief, byte[] state) =>
        new(prior, settings)
        {
            Estimator = Estimator.Restore(prior, WithPeers(settings), belief),
            _memory = MissionMemory.Load(state),
        };

    /// <summary>All but the belief.</summary>
    public byte[] SaveState() => _memory.Save();

    /// <exception cref="InvalidDataException">The state is damaged, or of a later version.</exception>
    public void LoadState(byte[] state) => _memory = MissionMemory.Load(state);

    /// <summary>
    /// Merges one of the platform's own readings. <see cref="Estimator.Settled"/> then has the verdicts on any that
    /// were held.
    /// </summary>
    public Outcome Observe(Reading reading)
    {
        Outcome outcome = Estimator.Assimilate(reading);
        _memory.Scheduler = _memory.Scheduler.Observe(outcome);
        _memory.SamplesTaken++;
        return outcome;
    }

    /// <summary>Merges a reading of the peer in a slot, which has a gain of its own.</summary>
    public void ObservePeer(int slot, Reading reading) => Estimator.Assimilate(reading, slot);

    /// <summary>Notes where the peer in a slot means to go, starting from its position.</summary>
    public void SetPeerRoute(int slot, DateTimeOffset time, IReadOnlyList<GeoPoint> route) =>
        _memory.Routes.Peers[slot - 1] = new(time, route);

    /// <summary>When the route that it has of the peer in a slot was planned.</summary>
    public DateTimeOffset? PeerRouteTime(int slot) => _memory.Routes.Peers[slot - 1]?.Time;

    /// <summary>
    /// Starts again from a new prior and the readings that it does not include, each with its slot, or 0 if it is the
    /// platform's own.
    /// </summary>
    /// <remarks>What still earlier readings taught about the sensor carries over, if it is given.</remarks>
    public void Adopt(Prior prior, IEnumerable<(int Slot, Reading Reading)> readings, SensorEstimate? sensor = null)
    {
        Estimator = new(prior, WithPeers(Settings));
        if (sensor is { } known)
        {
            Estimator.Belief.StartSensor(known);
        }

        foreach ((int slot, Reading reading) in readings)
        {
            Estimator.Assimilate(reading, slot);
        }

        _memory.Routes.Searched = null;
    }

    /// <summary>
    /// Decides, once the situation's readings have been observed. Without a time and a place there is no decision.
    /// </summary>
    public Decision? Decide(Situation situation)
    {
        if (situation is not { Time: { } time, Position: { } position })
        {
            return null;
        }

        var decision = new Decision(time, position, new(time + Settings.Cadence, SampleReason.Routine))
        {
            BloomAlert = BloomAlert(time, position),
        };
        if (Settings.Vehicle is not null)
        {
            (Plan plan, bool isNews) = _memory.Routes.Decide(
                Estimator.Belief,
                Drift!,
                Settings,
                time,
                position,
                situation
            );
            return decision with { Plan = plan, IsNews = isNews };
        }

        if (Settings.Mooring is { } mooring)
        {
            double samplesLeft = Math.Min(
                mooring.Samples - _memory.SamplesTaken,
                (situation.Battery ?? 1) * mooring.Samples
            );
            var budget = new SamplingBudget(samplesLeft, mooring.Until)
            {
                Shortest = mooring.Shortest,
                PassSolarHours = mooring.PassSolarHours,
            };
            NextSample next = _memory.Scheduler.Next(Estimator.Belief, position, time, budget);
            decision = decision with { Next = next, IsNews = next.Reason != _memory.Pace };
            _memory.Pace = next.Reason;
        }

        return decision;
    }

    private static EstimatorSettings WithPeers(MissionSettings settings) =>
        settings.Estimator with
        {
            Sensors = 1 + MissionSettings.Peers,
        };

    private double? BloomAlert(DateTimeOffset time, GeoPoint position)
    {
        Belief belief = Estimator.Belief;
        if (Settings.BloomChl is not { } threshold || belief.Prior.Sea.CellNear(position) is not (>= 0 and int cell))
        {
            return null;
        }

        double probability = belief.At(cell, time).ProbabilityAbove(threshold);
        bool raise = !_memory.BloomRaised && probability >= BloomLikely;
        _memory.BloomRaised = raise || (_memory.BloomRaised && probability > BloomOver);
        return raise ? probability : null;
    }
}
