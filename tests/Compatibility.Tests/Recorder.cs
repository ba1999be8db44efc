namespace ChlEdge.Compatibility.Tests;

/// <summary>Runs commands on the made-up inputs, and notes the keys and headers that they give.</summary>
internal sealed class Recorder : IDisposable
{
    public Scratch Scratch { get; } = Inputs.Create();

    public Surface Surface { get; init; } = new();

    /// <summary>Runs a line with --json. What it writes in the folder "out" is noted, and then removed.</summary>
    public async Task RunAsync(string line)
    {
        Directory.CreateDirectory(Scratch["out"]);
        Ran ran = await Programs.RunAsync(Scratch, $"{line} --json");
        Assert.True(ran.ExitCode == 0, $"{line}: {ran.Error}{ran.Output}");
        string command = string.Join(' ', line.Split(' ').TakeWhile(word => word[0] is not ('@' or '-')));
        Surface.AddJson(command, ran.Json);
        Surface.AddFiles(command, Scratch["out"]);
        Directory.Delete(Scratch["out"], recursive: true);
    }

    public void Dispose() => Scratch.Dispose();
}
