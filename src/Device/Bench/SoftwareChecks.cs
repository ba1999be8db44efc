using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;

namespace ChlEdge.Device.Bench;

/// <summary>What the self-test found of one part.</summary>
internal sealed record SelfTestFinding(string Part, bool Passed, string Detail);

/// <summary>The parts of the self-test that need no instrument.</summary>
internal static class SoftwareChecks
{
    /// <summary>Runs this processor's kernels on a small sea, where one reading has an answer in closed form.</summary>
    public static SelfTestFinding Maths()
    {
        const int Side = 20;
        const double ModeSd = 0.1,
            ResidualSd = 0.15,
            NoiseSd = 0.05,
            Chl = 1.5,
            PackRounding = 0.003;
        var sea = new Sea(new(new(20, 60), 0.04, 0.04, Side, Side), [.. Enumerable.Repeat(true, Side * Side)]);
        float[] Everywhere(double value) => [.. Enumerable.Repeat((float)value, sea.Cells)];
        DateTimeOffset time = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);
        Prior prior = Pack.Decode(
            Pack.Encode(
                new(
                    sea,
                    time,
                    time.AddDays(28),
                    [new(time, Everywhere(0))],
                    [new(Everywhere(ModeSd), 15)],
                    new(Everywhere(ResidualSd), 30, 15, 0),
                    null
                )
            )
        );
        var estimator = new Estimator(
            prior,
            new()
            {
                Frozen = true,
                SensorSdLog10 = NoiseSd,
                BiasSdLog10 = 0,
            }
        );
        int cell = (Side * Side / 2) + (Side / 2);
        estimator.Assimilate(new(time, sea.Centre(cell), Chl));

        double variance = (ModeSd * ModeSd) + (ResidualSd * ResidualSd),
            expected = Math.Log10(Chl) * variance / (variance + (NoiseSd * NoiseSd));
        double found = estimator.Belief.At(cell, time).Log10;
        Plan plan = Planner.Plan(estimator.Belief, new(sea.Centre(cell), time, 50) { Work = 100 });
        double error = Math.Abs(found - expected);
        return new(
            "maths",
            error < PackRounding && plan.ExpectedGain > 0,
            $"an estimate is {error:0.0000} from the exact one ({PackRounding} is allowed), "
                + $"and a route has {plan.Waypoints.Count} waypoints"
        );
    }

    /// <summary>Writes a store of its own beside the real one, reads it back and removes it.</summary>
    public static SelfTestFinding Store(string folder)
    {
        string scratch = Path.Combine(folder, $"selftest-{Environment.ProcessId}");
        try
        {
            Directory.CreateDirectory(scratch);
            using var disk = new FolderDisk(scratch);
            byte[] written = Guid.NewGuid().ToByteArray();
            using (var store = new RecordStore(disk, "test.db"))
            {
                store.Put("test", written);
                if (!store.Commit())
                {
                    return new("store", false, store.Problem!);
                }
            }

            using var reopened = new RecordStore(disk, "test.db");
            bool same = written.AsSpan().SequenceEqual(reopened.Get("test"));
            return new(
                "store",
                same,
                same
                    ? $"{folder} can be written, and has {new DriveInfo(scratch).AvailableFreeSpace >> 20} MB free"
                    : $"what was written to {folder} did not read back"
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new("store", false, $"{folder} cannot be written: {error.Message}");
        }
        finally
        {
            if (Directory.Exists(scratch))
            {
                Directory.Delete(scratch, recursive: true);
            }
        }
    }
}
