using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>Fills gaps by kriging with modes plus a local residual, about the season and the neighbouring images.</summary>
internal sealed class KrigingFill
{
    private readonly Sea _sea;
    private readonly FillModel _model;
    private readonly FillTuning _tuning;
    private readonly PatchLayout _layout;
    private readonly KrigingPatch _patch;
    private readonly Dense<float> _patterns;
    private readonly float[] _mean = new float[PatchLayout.MostTargets];
    private readonly float[] _variance = new float[PatchLayout.MostTargets];

    private KrigingFill(Sea sea, FillModel model, FillTuning tuning)
    {
        _sea = sea;
        _model = model;
        _tuning = tuning;
        _layout = new(sea);
        _patch = new(PatchLayout.MostTargets, model.Patterns);
        _patterns = new(sea.Cells, model.Patterns);
    }

    public static FillResult Run(SeaSeries series, Job job)
    {
        // The model never sees the hidden values, so the trial's error is an honest one.
        var trial = CloudTrial.Of(series);
        var model = new FillModel(trial.Shown, job);
        var tuning = FillTuning.Fit(series, trial, model, job);
        Dense<float> mean = new(series.Count, series.Sea.Cells),
            sd = new(series.Count, series.Sea.Cells);
        job.For(
            "filling images",
            series.Count,
            () => new KrigingFill(series.Sea, model, tuning),
            (image, fill) => fill.Fill(image, series.Values[image], mean[image], sd[image])
        );
        return new(new(series with { Values = mean }, sd), model.Modes, tuning.Rmse);
    }

    private void Fill(int image, ReadOnlySpan<float> values, Span<float> mean, Span<float> sd)
    {
        if (GapKernels.Seen(values) < values.Length)
        {
            AddPatches(_model.For(image, _patterns), values, mean, sd);
        }

        for (int cell = 0; cell < values.Length; cell++)
        {
            (mean[cell], sd[cell]) = float.IsNaN(values[cell])
                ? (mean[cell], Math.Min(_tuning.MostSd, MathF.Sqrt(_tuning.VarianceScale * sd[cell])))
                : (values[cell], _model.NoiseSd[cell]);
        }
    }

    private void AddPatches(ImagePrior prior, ReadOnlySpan<float> values, Span<float> mean, Span<float> variance)
    {
        _layout.Load(values);
        for (int patch = 0; patch < _layout.Count; patch++)
        {
            ReadOnlySpan<int> cells = _layout.Cells(patch, values, out int supports),
                targets = cells[supports..];
            if (targets.IsEmpty)
            {
                continue;
            }

            _patch.Load(_sea, _model, prior, values, cells, supports);
            _patch.Predict(_tuning.Shape, _mean.AsSpan(0, targets.Length), _variance.AsSpan(0, targets.Length));
            for (int i = 0; i < targets.Length; i++)
            {
                float weight = _layout.Weight(patch, targets[i]);
                mean[targets[i]] += weight * _mean[i];
                variance[targets[i]] += weight * _variance[i];
            }
        }
    }
}
