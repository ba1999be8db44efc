using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>The covariance under which values hidden by clouds are most probable.</summary>
/// <param name="Shape">Its shape.</param>
/// <param name="VarianceScale">The factor on kriging variances that puts 95% of those values in their 95% intervals.</param>
/// <param name="MostSd">The largest error on them. It bounds the intervals, which run wild when a few images have been overfitted.</param>
/// <param name="Rmse">The error on them, or null if there were none.</param>
internal sealed record FillTuning(FillShape Shape, float VarianceScale, float MostSd, double? Rmse)
{
    private const int MostPatches = 360;
    private const int MostImages = 40;
    private const int TargetsPerPatch = 15;
    private const int FewestValues = 40;

    // A faint pull towards the usual shape settles what the trial leaves open.
    private const double Pull = 0.002;
    private static readonly float[] Steps = [1, 1, 0.5f];

    public static FillTuning Fit(SeaSeries series, CloudTrial trial, FillModel model, Job job)
    {
        int images = Math.Min(MostImages, trial.Hidden.Count),
            hidden = trial.Hidden.Take(images).Sum(cloud => cloud.Cells.Length);
        Sample[][] samples = job.Map("hiding clouds", images, index =>
            Samples(
                series,
                trial,
                index,
                model,
                (int)Math.Ceiling((double)MostPatches * trial.Hidden[index].Cells.Length / hidden)
            )
        );
        Sample[] all = [.. samples.SelectMany(some => some)];
        float[] logs = new float[FillShape.Parameters];
        if (all.Sum(sample => sample.Truth.Length) < FewestValues)
        {
            return new(FillShape.From(logs), 1, float.PositiveInfinity, null);
        }

        // A pattern search: the loss is smooth and flat near its best, so factors of 1.6 are fine enough.
        Dictionary<FillShape, double> tried = [];
        foreach (float step in Steps)
        {
            for (int parameter = 0; parameter < logs.Length; parameter++)
            {
                _ = Improves(parameter, step) || Improves(parameter, -step);
            }
        }

        FillShape shape = FillShape.From(logs);
        (float Error, float Variance)[] misses = Misses(all, shape, job);
        float edge = misses
            .Select(miss => miss.Error * miss.Error / miss.Variance)
            .Order()
            .ElementAt(misses.Length * 95 / 100);
        return new(
            shape,
            edge / (1.96f * 1.96f),
            misses.Max(miss => Math.Abs(miss.Error)),
            Math.Sqrt(misses.Average(miss => miss.Error * miss.Error))
        );

        bool Improves(int parameter, float step)
        {
            double before = Loss();
            logs[parameter] += step;
            bool improves = Loss() < before;
            logs[parameter] -= improves ? 0 : step;
            return improves;
        }

        double Loss()
        {
            FillShape candidate = FillShape.From(logs);
            return tried[candidate] = tried.TryGetValue(candidate, out double known)
                ? known
                : Improbability(Misses(all, candidate, job)) + (Pull * logs.Sum(log => log * log));
        }
    }

    /// <summary>The negative log likelihood of Laplace errors, whose tails are as heavy as a sea's, at their best common scale.</summary>
    private static double Improbability((float Error, float Variance)[] misses)
    {
        double logs = 0;
        double sizes = 1e-30;
        foreach ((float error, float variance) in misses)
        {
            logs = logs + MathF.Log(variance);
            sizes = sizes + (Math.Abs(error) / MathF.Sqrt(variance));
        }

        return (logs / (2 * misses.Length)) + Math.Log(sizes / misses.Length);
    }

    private static (float Error, float Variance)[] Misses(Sample[] samples, FillShape shape, Job job) =>
        [
            .. job.Map("tuning the covariance on patches", samples.Length, index => samples[index].Misses(shape))
                .SelectMany(misses => misses),
        ];

    private static Sample[] Samples(SeaSeries series, CloudTrial trial, int index, FillModel model, int count)
    {
        (int image, int[] hidden) = trial.Hidden[index];
        Sea sea = series.Sea;
        float[] shown = trial.Shown.Values[image].ToArray();
        var random = new SplitMix((ulong)image);
        ImagePrior prior = model.For(image, new(sea.Cells, model.Patterns));
        var layout = new PatchLayout(sea);
        layout.Load(shown);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => layout.Nearest(hidden[random.Next(hidden.Length)]))
                .Distinct()
                .Select(number =>
                {
                    int[] cells = layout.Cells(number, shown, out int supports).ToArray();
                    int[] targets =
                    [
                        .. cells[supports..]
                            .Where(cell => !float.IsNaN(series.Values[image, cell]))
                            .OrderByDescending(cell => layout.Weight(number, cell) * random.NextDouble())
                            .Take(TargetsPerPatch),
                    ];
                    var patch = new KrigingPatch(targets.Length, model.Patterns);
                    patch.Load(sea, model, prior, shown, [.. cells[..supports], .. targets], supports);
                    return new Sample(patch, [.. targets.Select(cell => series.Values[image, cell])]);
                }),
        ];
    }

    private sealed record Sample(KrigingPatch Patch, float[] Truth)
    {
        public (float Error, float Variance)[] Misses(FillShape shape)
        {
            float[] mean = new float[Truth.Length],
                variance = new float[Truth.Length];
            Patch.Predict(shape, mean, variance);
            return [.. Truth.Select((truth, target) => (truth - mean[target], Math.Max(variance[target], 1e-30f)))];
        }
    }
}
