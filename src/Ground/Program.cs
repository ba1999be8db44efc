using System.CommandLine;
using ChlEdge.Ground.Cli.Calibration;
using ChlEdge.Ground.Cli.Files;
using ChlEdge.Ground.Cli.Operating;
using ChlEdge.Ground.Cli.Rehearsing;
using ChlEdge.Ground.Cli.Science;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground;

internal static class Program
{
    public static RootCommand Commands() =>
        new("ChlEdge on the ground: satellite statistics, packs, simulation and the station.")
        {
            InspectCommand.Create(),
            DownloadCommand.Create(),
            DemoCommand.Create(),
            SimulateCommand.Create(),
            PackCommand.Create(),
            StationCommand.Create(),
            DeviceCommand.Create(),
            SendCommand.Create(),
            BackupCommands.Backup(),
            BackupCommands.Restore(),
            JournalCommand.Create(),
            UserCommand.Create(),
            ExportCommand.Create(),
            MatchupCommand.Create(),
            MergeCommand.Create(),
            BlendCommand.Create(),
            SiteCommand.Create(),
            CalvalCommand.Create(),
            ExploreCommand.Create(),
            RegionsCommand.Create(),
            ColumnCommand.Create(),
            FillCommand.Create(),
            CovarianceCommand.Create(),
            ForecastCommand.Create(),
            GatewayCommand.Create(),
            WaypointsCommand.Create(),
            PolygonsCommand.Create(),
        };

    private static Task<int> Main(string[] args) => Shell.RunAsync(Commands(), args, Console.Out, Console.Error);
}
