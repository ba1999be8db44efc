using System.CommandLine;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Storage.Pages;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class BackupCommands
{
    public static Command Backup()
    {
        var file = new Argument<string>("file") { Description = "The backup to write. It holds the devices' keys." };
        return new Command("backup", "Copy a station's store to a file, while it runs or not.") { file }.Asks(
            parsed => new WriteBackup(
                Writable(parsed.GetRequiredValue(file), parsed.GetRequiredValue<string>("--data"))
            ),
            result => $"{result.GetProperty("path")}: {result.Count("bytes")}, {result.Count("devices")}."
        );
    }

    public static Command Restore()
    {
        var file = new Argument<string>("file") { Description = "The backup." };
        return new Command(
            "restore",
            "Put a station back to a backup, while it runs or not. Its present store is set aside."
        )
        {
            file,
        }.Asks(
            parsed =>
            {
                using FileStream backup = InputFile.Open(parsed.GetRequiredValue(file));
                return new RestoreBackup(backup.Name);
            },
            result =>
                $"Restored {result.Count("devices")} and {result.Count("readings")}. "
                + $"The store that was there is now {result.GetProperty("set_aside")}."
        );
    }

    /// <summary>The station may be running in another folder, so it is given a full path.</summary>
    private static string Writable(string path, string data)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new InputException($"'{path}' is a folder. Name a file to write.");
        }

        if (Path.GetRelativePath(data, path) == Path.GetFileName(path))
        {
            throw new InputException($"{path} is in the station's own folder. Keep a backup somewhere else.");
        }

        return File.Exists(PageFile.LogName(path))
            ? throw new InputException($"{path} is a store that is in use. Name another file.")
            : Path.GetFullPath(path);
    }
}
