using System.Text.Json;

namespace ChlEdge.EndToEnd.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Installed_as_a_dotnet_tool_it_runs_the_demo_outside_the_checkout()
    {
        Tool.Run("dotnet", "pack", Repository.At("src/Ground"), "-c", "Release", "--no-build", "-o", _scratch["feed"])
            .Succeeded();
        Tool.Run("dotnet", "tool", "install", "ChlEdge", "--tool-path", _scratch["tool"], "--source", _scratch["feed"])
            .Succeeded();

        JsonElement result = Tool.Run("env", "-C", _scratch.Folder, _scratch["tool/chledge"], "demo", "--json").Json;

        Assert.True(
            result.GetProperty("gain").GetDouble() > result.GetProperty("hold_gain").GetDouble(),
            result.ToString()
        );
        Assert.Equal([0x89, .. "PNG"u8], File.ReadAllBytes(_scratch["demo.png"])[..4]);
    }
}
