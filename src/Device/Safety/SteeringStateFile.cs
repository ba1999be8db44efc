using System.Text.Json;
using System.Text.Json.Serialization;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Device.Missions;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Safety;

/// <summary>Who has the vehicle, and why. A power cut must not forget any of it.</summary>
/// <param name="Version">The version of this format.</param>
/// <param name="InControl">Whether the vehicle may be following one of our waypoints.</param>
/// <param name="Latched">The hazards that began a safe state.</param>
/// <param name="Waived">
/// Those that were present when the operator armed steering, and that have not cleared since.
/// </param>
/// <param name="LastFix">When the position was last measured.</param>
/// <param name="Hold">The latitude and longitude where it is holding, which must not drift with it.</param>
/// <param name="Given">The latitude and longitude of each waypoint of ours that the vehicle may have.</param>
internal sealed record SteeringState(
    int Version = 1,
    bool InControl = false,
    PlatformFaults Latched = 0,
    PlatformFaults Waived = 0,
    DateTimeOffset? LastFix = null,
    double[]? Hold = null,
    double[][]? Given = null
);

/// <summary>
/// Keeps the <see cref="SteeringState"/> in a small file of its own, so that it depends on neither the store nor the
/// mission loop.
/// </summary>
internal sealed partial class SteeringStateFile
{
    private readonly Lock _lock = new();
    private readonly string? _path;
    private readonly PartHealth _health;

    public SteeringStateFile(string folder, ILogger log)
    {
        _path = Path.Combine(folder, "helm.json");
        _health = new("safe state", log);
        try
        {
            State = File.Exists(_path) ? Read(_path) : new();
        }
        catch (Exception error) when (error is JsonException or InputException or IOException)
        {
            _health.Fail($"{_path} cannot be read, so a safe state is assumed until steering is armed again");
            State = new(InControl: true, Latched: PlatformFaults.SafeState);
        }
    }

    /// <summary>A state that is kept in memory alone, for a simulated board.</summary>
    public SteeringStateFile(ILogger log)
    {
        _health = new("safe state", log);
        State = new();
    }

    public SteeringState State { get; private set; }

    /// <summary>A change holds even if the card refuses it.</summary>
    public void Change(Func<SteeringState, SteeringState> change)
    {
        lock (_lock)
        {
            SteeringState changed = change(State);
            bool isNew = changed != State;
            State = changed;
            if (!isNew || _path is null)
            {
                return;
            }

            try
            {
                SecretFile.Write(_path, JsonSerializer.Serialize(changed, Json.Default.SteeringState));
                _health.Recover();
            }
            catch (Exception error) when (error is JobException or IOException or UnauthorizedAccessException)
            {
                _health.Fail(error.Message);
            }
        }
    }

    private static SteeringState Read(string path) =>
        JsonSerializer.Deserialize(InputFile.ReadText(path), Json.Default.SteeringState) is { Version: 1 } saved
            ? saved
            : throw new JsonException();

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        UseStringEnumConverter = true
    )]
    [JsonSerializable(typeof(SteeringState))]
    private sealed partial class Json : JsonSerializerContext;
}
