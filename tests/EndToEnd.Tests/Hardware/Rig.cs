using System.Text.Json;

namespace ChlEdge.EndToEnd.Tests.Hardware;

/// <summary>A real board, described by the JSON file that CHLEDGE_RIG names. See hardware/bench.md.</summary>
/// <param name="Device">The command that runs chledge-device.</param>
/// <param name="Cables">Pairs of ports that are wired together: the device's, then the simulator's.</param>
/// <param name="Pins">For each pin that the device drives, the input that it is looped back to.</param>
internal sealed record Rig(string[] Device, string[][]? Cables, Dictionary<int, int>? Pins)
{
    public static Rig? Named { get; } =
        Environment.GetEnvironmentVariable("CHLEDGE_RIG") is { Length: > 0 } path
            ? JsonSerializer.Deserialize<Rig>(File.ReadAllText(path), JsonSerializerOptions.Web)
            : null;

    /// <summary>The binaries that a scenario runs on.</summary>
    public static TheoryData<string> Binaries => Named is null ? ["x64", "arm64"] : ["rig"];

    public static string[] Command(string binary) =>
        Named?.Device ?? (binary == "arm64" ? Published.DeviceArm64 : Published.DeviceX64);
}
