using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Filling;

internal enum FillMethod
{
    /// <summary>Modes plus a local residual.</summary>
    Kriging,

    /// <summary>Modes alone.</summary>
    Dineof,
}

/// <param name="Method">How to fill.</param>
/// <param name="KeepOutliers">Whether wild values stay, rather than being filled like gaps.</param>
/// <param name="Modes">DINEOF's number of modes, or null to choose it.</param>
/// <param name="Passes">DINEOF's passes of the temporal filter, or null to choose them.</param>
internal sealed record FillSettings(
    FillMethod Method = FillMethod.Kriging,
    bool KeepOutliers = false,
    int? Modes = null,
    int? Passes = null
);

/// <param name="Fields">The series without gaps. What was seen is unchanged, and its standard deviation is the pixel-to-pixel noise.</param>
/// <param name="Modes">The number of modes used.</param>
/// <param name="Rmse">The error on values hidden under clouds, or null if there were too few to hide.</param>
internal sealed record FillResult(FieldEstimates Fields, int Modes, double? Rmse)
{
    public int Outliers { get; init; }

    public int? Passes { get; init; }

    public IReadOnlyList<DineofTrial> Trials { get; init; } = [];

    /// <summary>The layers to write. Pixels seen too rarely to count as sea are not filled, but keep the values that they had.</summary>
    public Layer[] Layers(Archive source)
    {
        Layer[] layers = Fields.Layers(source.Quantity);
        Parallel.For(0, source.Images.Count, image =>
            GapKernels.Patch(layers[0].Maps[image], source.Images[image].Values, layers[0].Maps[image])
        );
        return layers;
    }
}

/// <summary>Screens a series for outliers and fills its gaps.</summary>
internal static class GapFill
{
    public static FillResult Run(SeaSeries series, FillSettings settings, Job job)
    {
        (SeaSeries screened, int outliers) = settings.KeepOutliers ? (series, 0) : OutlierScreen.Apply(series);
        FillResult result =
            settings.Method == FillMethod.Dineof
                ? DineofFill.Run(screened, settings.Modes, settings.Passes, job)
                : KrigingFill.Run(screened, job);
        return result with { Outliers = outliers };
    }

    /// <summary>The series without gaps, by the default method.</summary>
    public static SeaSeries Filled(SeaSeries series, Job job) => Run(series, new(), job).Fields.Mean;
}
