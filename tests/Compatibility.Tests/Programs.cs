using System.CommandLine;
using System.Text;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Compatibility.Tests;

/// <summary>Runs either program in this process.</summary>
internal static class Programs
{
    public static RootCommand Commands(string program) =>
        program == "chledge" ? Ground.Program.Commands() : Device.Program.Commands();

    /// <summary>Runs a line such as "chledge inspect @sea.csv", where @ stands for the scratch folder.</summary>
    public static Task<Ran> RunAsync(Scratch scratch, string line) =>
        RunAsync(scratch, line, new(), CancellationToken.None);

    public static async Task<Ran> RunAsync(Scratch scratch, string line, LiveText error, CancellationToken cancel)
    {
        string[] words = [.. line.Split(' ').Select(word => word.Replace("@", scratch.Folder + "/"))];
        using var output = new LiveText();
        int code = await Shell.RunAsync(Commands(words[0]), words[1..], output, error, cancel);
        return new(code, output.ToString(), error.ToString());
    }
}

/// <summary>Text that can be read while a command is still writing it.</summary>
internal sealed class LiveText : TextWriter
{
    private readonly Lock _lock = new();
    private readonly StringBuilder _text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        lock (_lock)
        {
            _text.Append(value);
        }
    }

    public override string ToString()
    {
        lock (_lock)
        {
            return _text.ToString();
        }
    }
}
