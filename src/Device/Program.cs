using System.CommandLine;
using ChlEdge.Device.Cli;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Device;

internal static class Program
{
    public static RootCommand Commands() =>
        new("ChlEdge on the board: merges readings into a pack, and decides where or when to sample.")
        {
            RunCommand.Create(),
            CheckCommand.Create(),
            ProbeCommand.Create(),
            SelfTestCommand.Create(),
            ReplayCommand.Create(),
        };

    private static Task<int> Main(string[] args) => Shell.RunAsync(Commands(), args, Console.Out, Console.Error);
}
