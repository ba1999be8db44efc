using ChlEdge.Text.CommandLine;

namespace ChlEdge.Device.Tests;

/// <summary>Runs a command line in this process.</summary>
internal static class Commands
{
    public static async Task<Ran> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        int code = await Shell.RunAsync(Program.Commands(), arguments, output, TextWriter.Synchronized(error));
        return new(code, output.ToString(), error.ToString());
    }
}
