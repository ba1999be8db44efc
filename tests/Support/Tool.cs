using System.Diagnostics;
using System.Text.Json;

namespace ChlEdge.Tests.Support;

/// <summary>What a finished command left.</summary>
internal sealed record Ran(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    public Ran Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}: {Error}{Output}");
        return this;
    }

    /// <summary>Exit 2, no result, and one line of error that names the cause. A slow machine may report progress first.</summary>
    public void Refused(string cause)
    {
        string line = Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            !System.Text.RegularExpressions.Regex.IsMatch(line, @"^warning: |^(?!error: ).*: \d+ of \d+$")
        );
        Assert.StartsWith("error: ", line, StringComparison.Ordinal);
        Assert.Contains(cause, line, StringComparison.Ordinal);
        Assert.Equal((2, ""), (ExitCode, Output));
    }
}

/// <summary>Runs other programs: the published binaries, and the independent tools that give expected values.</summary>
internal static class Tool
{
    public static Ran Run(string program, params string[] arguments) => Pipe("", program, arguments);

    public static Ran Pipe(string input, string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        Task<string> output = Drain(process.StandardOutput),
            error = Drain(process.StandardError);
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end: {error.Result}");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Debian's Python, which has its numpy, scipy and netCDF4.</summary>
    public static string Python(string script, params string[] arguments) =>
        Pipe(script, "/usr/bin/python3", ["-", .. arguments]).Succeeded().Output;

    public static Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    // A thread of its own, so that a busy pool cannot leave the child blocked on a full pipe.
    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(
            reader.ReadToEnd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
