using System.Diagnostics;
using System.Globalization;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Blending;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Numerics.Kernels;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Benchmarks.Calibration;

/// <summary>Whole merges and blends of large images, and the Laplace blend beside scipy. Each lasts seconds, so it is timed once.</summary>
internal static class CalibrationScale
{
    private const int Points = 1000;
    private const double LimitSeconds = 60,
        LimitMb = 2000;

    // The same five-point problem with the points eliminated, so that it stays symmetric. Only the solve is timed.
    private const string ScipySetup = """
        import netCDF4, scipy.sparse as sp, scipy.sparse.linalg as sl
        file = netCDF4.Dataset(folder + '/image.nc'); image = np.log10(file['chl'][0].filled(np.nan).astype(float)).ravel(); lat = file['lat'][:].data; n = len(lat)
        width = np.cos(np.radians(lat)); faces = np.r_[width[0], (width[1:] + width[:-1]) / 2, width[-1]]; step = sp.diags([1., -1.], [0, -1], (n + 1, n))
        full = (sp.kron(sp.diags(1 / width), step.T @ step) + sp.kron(step.T @ sp.diags(faces) @ step, sp.eye(n))).tocsr()
        land = np.isnan(image); full = full + sp.diags(full @ land.astype(float))
        rows = np.loadtxt(folder + '/points.csv', delimiter=',', skiprows=1); pinned = rows[:, 3].astype(int)
        u = np.zeros(n * n); u[pinned] = np.log10(rows[:, 2]) - image[pinned]; free = ~land; free[pinned] = False
        A = full[free][:, free].tocsc(); b = -(full @ u)[free]
        """;

    /// <param name="parts">"commands", "laplace", or none for both.</param>
    /// <returns>Whether every target was met.</returns>
    public static bool Run(string[] parts)
    {
        string folder = Directory.CreateTempSubdirectory("chledge-").FullName;
        try
        {
            bool met = true;
            foreach (int side in parts is ["laplace"] ? [] : (int[])[250, 500, 1000])
            {
                Make(folder, side);
                met &= TimeCommand(folder, side, "merge") & TimeCommand(folder, side, "blend");
            }

            return (parts is ["commands"] || BeatsScipy(folder, 1000)) && met;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>Eddies, noise and a smooth bias on 1 km pixels, with one island.</summary>
    private static void Make(string folder, int side)
    {
        var random = new SplitMix(1);
        var grid = new Numerics.Geography.GeoGrid(new(20, 55), 0.01, 0.01, side, side);
        double Bias(int pixel) =>
            0.2 * double.SinPi(2.0 * (pixel % side) / side) * double.CosPi((double)pixel / grid.Pixels);
        double Truth(int x, int y) =>
            double.Hypot(x - (0.3 * side), y - (0.6 * side)) < 0.05 * side
                ? double.NaN
                : 0.3 * Math.Sin((x / 9.0) + (2 * Math.Sin(y / 13.0)));
        float[] image =
        [
            .. Enumerable
                .Range(0, grid.Pixels)
                .Select(pixel =>
                    (float)
                        double.Exp10(Truth(pixel % side, pixel / side) + Bias(pixel) + (0.03 * random.NextGaussian()))
                ),
        ];
        var archive = new Archive(
            grid,
            Quantity.Chlorophyll,
            [new(DateTimeOffset.UnixEpoch.AddYears(55), DateTimeOffset.UnixEpoch.AddYears(55).AddDays(1), image)]
        );
        GridWriter.Write(Path.Combine(folder, "image.nc"), "made up", archive, Layer.Of(archive.Quantity, [image]));
        IEnumerable<int> pixels = Enumerable
            .Range(0, 2 * Points)
            .Select(_ => random.Next(grid.Pixels))
            .Where(pixel => image[pixel] > 0)
            .Distinct()
            .Take(Points);
        File.WriteAllLines(
            Path.Combine(folder, "points.csv"),
            [
                "lat,lon,chl,pixel",
                .. pixels.Select(pixel =>
                    $"{grid.Centre(pixel)},{image[pixel] * double.Exp10((0.05 * random.NextGaussian()) - Bias(pixel))},{pixel}"
                ),
            ]
        );
    }

    /// <summary>The command as a user runs it, with its defaults, its files and its figure.</summary>
    private static bool TimeCommand(string folder, int side, string command)
    {
        string[] arguments =
        [
            "-o",
            "cost",
            "-f",
            "%e %M",
            Path.Combine(AppContext.BaseDirectory, "chledge"),
            command,
            "image.nc",
            "--insitu",
            "points.csv",
            "--out",
            "out.nc",
        ];
        using Process process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
            }
        )!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double[] cost =
        [
            .. File.ReadLines(Path.Combine(folder, "cost"))
                .Last()
                .Split(' ')
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
        Console.WriteLine(
            $"{command}, {side} x {side} pixels, {Points} points: {cost[0]:0.0} s, {cost[1] / 1000:0} MB"
        );
        return process.ExitCode == 0 && cost[0] < LimitSeconds && cost[1] / 1000 < LimitMb;
    }

    private static bool BeatsScipy(string folder, int side)
    {
        Make(folder, side);
        Scenes scenes = Scenes.Of(ArchiveReader.Read(new([Path.Combine(folder, "image.nc")]), NullLogger.Instance));
        Matchups matchups = Matcher.Match(
            scenes,
            InSituReader.Read(Path.Combine(folder, "points.csv"), new()),
            MatchRules.Lenient
        );
        double ours = Seconds(() =>
            Blender
                .Blend(matchups, new() { Method = BlendMethod.Corrector }, Job.Quiet())
                .Write(Path.Combine(folder, "out.nc"))
        );
        Console.WriteLine($"Laplace blend, {side} x {side} pixels, with assembly and output: {ours:0.0} s");

        using var python = new Numpy(Environment.ProcessorCount);
        python.Run($"folder = r'{folder}'\n{ScipySetup}");
        double usual = Seconds(() => python.Run("u[free] = sl.spsolve(A, b)"));
        double tuned = Seconds(() =>
            python.Run(
                "u[free] = sl.splu(A, 'MMD_AT_PLUS_A', diag_pivot_thresh=0, options=dict(SymmetricMode=True)).solve(b)"
            )
        );
        python.Run(
            "assert np.nanmax(abs(netCDF4.Dataset(folder + '/out.nc')['correction_log10'][0].filled(np.nan).ravel() - u)) < 1e-6"
        );
        Console.WriteLine(
            $"scipy, the solve alone, to the same answer: spsolve {usual:0.0} s, splu in symmetric mode {tuned:0.0} s"
        );
        return ours < Math.Min(usual, tuned);
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
