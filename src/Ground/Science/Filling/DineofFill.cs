using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>The error on hidden clouds of one choice of DINEOF's settings.</summary>
internal sealed record DineofTrial(int Modes, int Passes, double Rmse);

/// <summary>Fills gaps by DINEOF, with the modes and filter passes that do best on hidden clouds.</summary>
internal static class DineofFill
{
    public const int MostModes = 50;

    // The modes are found along time, so a few thousand cells choose as well as all of them.
    private const int MostTrialCells = 2500;
    private const int Patience = 2;
    private static readonly int[] PassesTried = [1, 3, 10, 30, 100];
    private static readonly int[] ModesTried = [1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 37, MostModes];

    public static FillResult Run(SeaSeries series, int? modes, int? passes, Job job)
    {
        int most = Math.Max(1, Math.Min(modes ?? MostModes, Math.Min(series.Count, series.Sea.Cells) - 1));
        if (most < modes)
        {
            job.Log.Warn($"{series.Count} images of {series.Sea.Cells} cells allow only {most} modes.");
        }

        int[] ladder = [.. ModesTried.Where(count => count < most), most];
        DineofTrial[] trials = Try(
            series.Thinned(MostTrialCells),
            ladder,
            passes is { } given ? [given] : PassesTried,
            modes is null,
            job
        );
        DineofTrial? best = trials.Where(trial => modes is null || trial.Modes == most).MinBy(trial => trial.Rmse);
        modes = best?.Modes ?? (modes is null ? 1 : most);
        passes = best?.Passes ?? passes ?? 1;

        float[] mean = series.CellMeans();
        SeaSeries centred = Shifted(series, mean, -1);
        var dineof = new Dineof(centred, passes.Value);
        foreach (int count in ladder.TakeWhile(count => count <= modes))
        {
            job.At("filling with modes", count, modes.Value);
            dineof.Converge(count, job.Cancel);
        }

        // Centring rounds the values that were seen, so they are put back.
        SeaSeries filled = Shifted(series with { Values = dineof.Filled }, mean, +1);
        Parallel.For(0, series.Count, image =>
            GapKernels.Patch(series.Values[image], filled.Values[image], filled.Values[image])
        );
        FieldEstimates fields = new(filled, Sd(centred, best?.Rmse, job));
        return new(fields, modes.Value, best?.Rmse) { Passes = passes, Trials = trials };
    }

    private static DineofTrial[] Try(SeaSeries series, int[] ladder, int[] passesTried, bool stopsEarly, Job job)
    {
        var clouds = CloudTrial.Of(series);
        float[] mean = clouds.Shown.CellMeans();
        SeaSeries centred = Shifted(clouds.Shown, mean, -1);
        return clouds.Hidden.Count == 0
            ? []
            :
            [
                .. job.Map("trying filters", passesTried.Length, index => Climb(passesTried[index]))
                    .SelectMany(trials => trials),
            ];

        List<DineofTrial> Climb(int passes)
        {
            var dineof = new Dineof(centred, passes);
            List<DineofTrial> trials = [];
            foreach (
                int count in ladder.TakeWhile(_ =>
                    !stopsEarly
                    || trials.Count <= Patience
                    || trials[^Patience..].Contains(trials.MinBy(trial => trial.Rmse)!)
                )
            )
            {
                dineof.Converge(count, job.Cancel);
                IEnumerable<float> errors = clouds.Hidden.SelectMany(cloud =>
                    cloud.Cells.Select(cell =>
                        mean[cell] + dineof.Filled[cloud.Image, cell] - series.Values[cloud.Image, cell]
                    )
                );
                trials.Add(new(count, passes, Math.Sqrt(errors.Average(error => (double)error * error))));
            }

            return trials;
        }
    }

    /// <summary>DINEOF has no error model, so the trial's error is shared out by each cell's variability.</summary>
    private static Dense<float> Sd(SeaSeries centred, double? rmse, Job job)
    {
        float[] spread = CellSpread.Of(centred),
            noise = CellSpread.Of(PixelNoise.Of(centred, job));
        float typical = TensorPrimitives.Norm<float>(spread) / MathF.Sqrt(spread.Length);
        float scale = (float?)rmse / typical ?? 1;
        var sd = new Dense<float>(centred.Count, spread.Length);
        for (int image = 0; image < sd.Rows; image++)
        {
            for (int cell = 0; cell < spread.Length; cell++)
            {
                sd[image, cell] = float.IsNaN(centred.Values[image, cell]) ? scale * spread[cell] : noise[cell];
            }
        }

        return sd;
    }

    private static SeaSeries Shifted(SeaSeries series, float[] mean, float sign)
    {
        var values = new Dense<float>(series.Count, mean.Length);
        for (int image = 0; image < values.Rows; image++)
        {
            TensorPrimitives.MultiplyAdd(mean, sign, series.Values[image], values[image]);
        }

        return series with
        {
            Values = values,
        };
    }
}
