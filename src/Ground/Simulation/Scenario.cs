using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Simulation;

/// <summary>A mission to simulate: who goes to sea, and what goes wrong.</summary>
internal sealed record Scenario
{
    /// <summary>The doubt about the gain of a sensor that has been checked against water samples.</summary>
    public const double CalibratedSdLog10 = 0.05;

    public double Days { get; init; } = 20;

    public int Gliders { get; init; } = 1;

    public int Moorings { get; init; }

    /// <summary>
    /// Chooses the launch, the moorings' sites, the eddies, the sensors' noise and the link's faults.
    /// </summary>
    public ulong Seed { get; init; }

    /// <summary>Where the gliders start. Without it, somewhere in open water.</summary>
    public GeoPoint? Launch { get; init; }

    /// <summary>A track that pilots flew, to be scored beside ours.</summary>
    public FlownTrack? Track { get; init; }

    /// <summary>The gliders' speed, limits and goal.</summary>
    public VehicleSettings Vehicle { get; init; } = new();

    /// <summary>A mooring's energy, as the samples that it allows each day.</summary>
    public double MooringSamplesPerDay { get; init; } = 6;

    /// <summary>What the devices assume of their sensors.</summary>
    public EstimatorSettings Estimator { get; init; } = new() { BiasSdLog10 = CalibratedSdLog10 };

    /// <summary>What their sensors are really like.</summary>
    public SimulatedFluorometer Sensor { get; init; } = new();

    /// <summary>A current that is the same everywhere.</summary>
    public Current Current { get; init; }

    /// <summary>The top speed of the steady eddies on top of it.</summary>
    public double EddyMps { get; init; }

    /// <summary>Whether the pack carries the currents and the gliders measure them.</summary>
    public bool KnowsCurrent { get; init; } = true;

    /// <inheritdoc cref="Deployment.Share"/>
    public bool Share { get; init; } = true;

    /// <inheritdoc cref="Deployment.Loss"/>
    public double Loss { get; init; }

    /// <inheritdoc cref="Deployment.PowerCuts"/>
    public int PowerCuts { get; init; }

    /// <summary>Whether the sensors read low by day.</summary>
    public bool HasQuenching => Sensor.Quenching > 0;

    /// <summary>How far a glider goes through the water in the whole mission.</summary>
    public double RangeKm => 86.4 * Vehicle.SpeedMps * Days;

    public int MooringSamples => Math.Max(1, (int)Math.Round(MooringSamplesPerDay * Days));
}
