using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Dreano's forecast: a Kalman filter on the leading modes, with dynamics from a space-time covariance.</summary>
internal static class ReducedKalman
{
    // The observation variance also stands for all that the modes leave, which is alike over many cells. So it is
    // tried, as in Dreano, and as shares of the number of cells.
    private static readonly double[] NoiseShares = [3e-4, 3e-3, 3e-2];

    public static Dense<float> Predict(
        AnomalyHistory history,
        GneitingModel correlation,
        int mostModes,
        int noiseOrder,
        Job job
    )
    {
        Dense<float> modes = Basis(history, mostModes),
            forecasts = new(history.Count, history.Cells);
        if (modes.Rows == 0)
        {
            return forecasts;
        }

        var projection = new ModeCovariance(history.Anomalies.Sea, modes);
        double stepDays = history.Anomalies.Slice(..history.Training).StepDays;
        var dynamics = ModeDynamics.From([
            .. Enumerable.Range(0, noiseOrder + 2).Select(lag => projection.At(correlation, lag * stepDays)),
        ]);
        Dense<float> standard = history.Standardised().Values,
            loadings = modes.Transposed();
        ModeObservation[] images = job.Map("projecting images on the modes", history.Count, image =>
            ModeObservation.Of(loadings, standard[image])
        );
        int[] strides = history.Strides();
        Dense<float> amplitudes = job.Map("filtering", NoiseShares.Length, index =>
                Filter(NoiseShares[index] * history.Cells)
            )
            .MinBy(run => run.TrainingError)
            .Amplitudes;

        MatrixProduct.Add(forecasts, 1, amplitudes, modes);
        for (int image = 0; image < history.Count; image++)
        {
            TensorPrimitives.Multiply(forecasts[image], history.CellSd, forecasts[image]);
        }

        return forecasts;

        (Dense<float> Amplitudes, double TrainingError) Filter(double noiseVariance)
        {
            var filter = new ModeFilter(dynamics, noiseVariance);
            var expected = new Dense<float>(history.Count, modes.Rows);
            double error = 0;
            for (int image = 0; image < history.Count; image++)
            {
                job.Cancel.ThrowIfCancellationRequested();
                for (int step = 0; step < strides[image]; step++)
                {
                    filter.Advance();
                }

                TensorPrimitives.ConvertChecked<double, float>(filter.Amplitudes, expected[image]);
                TensorPrimitives.Multiply(expected[image], history.Season[image], expected[image]);
                double squares = filter.Assimilate(images[image]);
                error += image < history.Training ? squares : 0;
            }

            return (expected, error);
        }
    }

    /// <summary>Orthonormal rows that span the leading modes of the standardised training images.</summary>
    private static Dense<float> Basis(AnomalyHistory history, int most)
    {
        SeaSeries rough = history.Anomalies with { Values = history.Rough };
        Dense<float> standard = CellSpread
            .Divide(rough.Slice(..history.Training), history.CellSd, history.Season)
            .Values;
        Dense<float> modes = MatrixProduct.Of(
            LeadingModes.InTime(standard, Math.Min(most, Math.Min(history.Cells, history.Training / 2))),
            standard
        );
        LeadingModes.Orthonormalise(modes);
        int usable = Enumerable
            .Range(0, modes.Rows)
            .TakeWhile(mode => TensorPrimitives.Norm<float>(modes[mode]) > 0)
            .Count();
        return modes.Window(0, 0, usable, modes.Columns);
    }
}
