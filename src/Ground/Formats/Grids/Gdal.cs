using System.ComponentModel;
using System.Diagnostics;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>GDAL's programs, for the few formats that are not read directly.</summary>
internal static class Gdal
{
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(5);

    /// <summary>Converts to a temporary GeoTIFF, and reads that.</summary>
    /// <param name="source">A full path, or the name of a subdataset.</param>
    /// <param name="request">The user's file.</param>
    /// <param name="why">Why GDAL is needed, in words that follow the file's name.</param>
    /// <param name="read">Reads the result.</param>
    public static GridFile Translate(string source, GridRequest request, string why, Func<TiffImage, GridFile> read)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("chledge-");
        try
        {
            string converted = Path.Combine(folder.FullName, "converted.tif");
            Run("gdal_translate", ["-q", "-of", "GTiff", source, converted], request, why);
            using FileStream file = File.OpenRead(converted);
            using var image = new TiffImage(file);
            return read(image);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Gives what the program prints. No shell sees the arguments.</summary>
    public static string Run(string program, string[] arguments, GridRequest request, string why)
    {
        using var process = new Process
        {
            StartInfo = new(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["GDAL_PAM_ENABLED"] = "NO" },
            },
        };
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            throw request.Refusal(
                $"{why}, and that is not installed. Install GDAL (on Debian, gdal-bin), or get the NetCDF version of the file."
            );
        }

        using CancellationTokenRegistration stop = request.Cancel.Register(process.Kill);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(LongestRun))
        {
            process.Kill();
            throw request.Refusal($"kept {program} busy for {LongestRun.TotalMinutes} minutes, and may be damaged.");
        }

        request.Cancel.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? output.Result
            : throw request.Refusal(
                $"cannot be read by {program}, which says: {CellText.Shortened(error.Result.Trim())}"
            );
    }
}
