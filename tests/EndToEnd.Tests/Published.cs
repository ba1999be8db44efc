namespace ChlEdge.EndToEnd.Tests;

/// <summary>The programs that <c>eng/publish.sh linux-x64 linux-arm64</c> builds, as command lines.</summary>
internal static class Published
{
    public static string[] Ground => [Built("ground/chledge")];

    public static string[] DeviceX64 => [Built("linux-x64/chledge-device")];

    /// <summary>Under an emulator of the Pi Zero 2's processor.</summary>
    public static string[] DeviceArm64 =>
        ["qemu-aarch64", "-cpu", "cortex-a53", "-L", "/usr/aarch64-linux-gnu", Built("linux-arm64/chledge-device")];

    public static Ran Run(this string[] program, params string[] arguments) =>
        Tool.Run(program[0], [.. program[1..], .. arguments]);

    public static System.Diagnostics.Process Start(this string[] program, params string[] arguments) =>
        Tool.Start(program[0], [.. program[1..], .. arguments]);

    private static string Built(string name)
    {
        string path = Repository.At($"artifacts/{name}");
        return File.Exists(path)
            ? path
            : throw new FileNotFoundException($"{path} is not built. Run eng/publish.sh linux-x64 linux-arm64.");
    }
}
