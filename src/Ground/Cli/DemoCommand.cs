using System.CommandLine;
using ChlEdge.Ground.Simulation;
using ChlEdge.Link.CommandLine;

namespace ChlEdge.Ground.Cli;

internal static class DemoCommand
{
    public static Command Create()
    {
        Option<int> seed = Options.Number("--seed", "Chooses the ocean and the launch.", 0, int.MaxValue, 0);
        Option<string> picture = SimulateCommand.Picture("demo.png");
        var command = new Command("demo", "Watch a simulated glider map a synthetic sea. It needs no files.") { seed, picture };
        return command.RunsAsync(async (parsed, cancel) =>
        {
            var scenario = new Scenario { Seed = (ulong)parsed.GetValue(seed) };
            parsed.Note("Making five years of synthetic satellite images, and a pack from them.");
            var sea = HeldOutSea.From(SyntheticSea.Archive(scenario.Seed), scenario.Days, null, parsed.Note, cancel: cancel);
            Rehearsal run = await Rehearsal.RunAsync(sea, scenario, parsed.Note, cancel);
            if (TerminalFilm.CanPlay)
            {
                await TerminalFilm.PlayAsync(run, parsed.InvocationConfiguration.Error, cancel);
            }

            return SimulateCommand.Report(run, isSynthetic: true, parsed.GetRequiredValue(picture));
        });
    }
}
