using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>One image as a front-preserving mean plus an isotropic residual: equations (1) to (3) of Pennucci, Alvarez and Trees.</summary>
internal sealed record ImageCovariance(Sea Sea, FrontPreservingMean Mean, CovarianceCurve Curve)
{
    /// <summary>The fitted curve, with its jump at zero as the sensor's noise.</summary>
    public FieldCovariance Field =>
        new(Sea, new(0, Sea.Cells), [new(_ => Math.Sqrt(Curve.Sill), new(Curve.Shape, Curve.RangeKm))])
        {
            NoiseVariance = Curve.Jump,
        };

    /// <param name="scenes">The images.</param>
    /// <param name="image">Which of them.</param>
    /// <param name="shape">The kind of curve. By default, the one that fits best.</param>
    /// <param name="cancel">Stops the fit.</param>
    public static ImageCovariance Fit(
        Scenes scenes,
        int image,
        CorrelationShape? shape = null,
        CancellationToken cancel = default
    )
    {
        GeoGrid grid = scenes.Sea.Grid;
        float[] residual = scenes.Sea.ToImage(scenes.Series.Values[image]);
        var mean = FrontPreservingMean.Fit(grid, residual, cancel);
        TensorPrimitives.Subtract(residual, mean.Pixels, residual);
        return new(
            scenes.Sea,
            mean,
            CovarianceCurve.Fit(LagCovariance.Of(grid, [residual], cancel), shape, grid.PixelKm)
        );
    }
}
