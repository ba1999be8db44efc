using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// The model for daily images: a regression on <see cref="RecentImages"/>, solved again after every image. It needs no
/// seasonal cycle, which a few weeks of images cannot give.
/// </summary>
internal static class RecentRegression
{
    // Cells of one image are far from independent, so the ridge is worth this many whole images.
    private const double RidgeImages = 12;

    // The predictors of the first images rest on almost nothing, and are not learnt from.
    private const int ImagesBeforeLearning = 3;

    // With less than this, a cycle that is carried beyond its images does more harm than good.
    private const double LeastYearsForCycle = 2;

    // Weights that were fitted one step ahead can run away over many, so later steps only fade to the usual field.
    private const float KeptEachStep = 0.95f;

    /// <summary>Each image's anomaly from the cycle, from the images before it alone.</summary>
    public static Dense<float> Predict(SeaSeries series, AnomalyHistory history, SeasonalCycle cycle, Job job)
    {
        if (series.Days[history.Training - 1] - series.Days[0] >= LeastYearsForCycle * SeaSeries.DaysPerYear)
        {
            return Walk(history.Anomalies, history, job);
        }

        Dense<float> forecasts = Walk(series, history, job);
        float[] heldOut = new float[history.Cells];
        for (int image = 0; image < history.Count; image++)
        {
            float[] seasonal = cycle.At(series.Days[image]);
            if (image < history.Training)
            {
                // Its anomaly is from a cycle that was fitted without it.
                TensorPrimitives.Subtract(series.Values[image], history.Anomalies.Values[image], heldOut);
                GapKernels.Patch(heldOut, seasonal, seasonal);
            }

            TensorPrimitives.Subtract(forecasts[image], seasonal, forecasts[image]);
        }

        return forecasts;
    }

    private static Dense<float> Walk(SeaSeries series, AnomalyHistory history, Job job)
    {
        var recent = new RecentImages(series.Sea, SeaSeries.DaysPerYear / series.Slice(..history.Training).StepDays);
        var forecasts = new Dense<float>(series.Count, history.Cells);
        var equations = new NormalEquations(new(recent.Predictors.Rows + 1, recent.Predictors.Rows + 1));
        float[] departure = new float[history.Cells];
        int[] strides = history.Strides();
        int stepped = Math.Min(series.Count, history.Known + 1);
        for (int image = 0; image < stepped; image++)
        {
            job.At("regressing on recent images", image + 1, stepped);
            recent.Advance(strides[image]);
            Array.Clear(departure);
            RowKernels.AddCombination<float>(
                departure,
                equations.Ridge(RidgeImages / Math.Max(1, recent.Count)),
                recent.Predictors
            );
            TensorPrimitives.Add(recent.Usual, departure, forecasts[image]);
            if (GapKernels.Seen(series.Values[image]) > 0)
            {
                if (recent.Count == 0)
                {
                    // Nothing came before it, and its error is no guide to any other's. Its own mean stands in.
                    forecasts[image].Fill(series.Values[image].ToArray().Where(float.IsFinite).Average());
                }

                if (recent.Count >= ImagesBeforeLearning)
                {
                    TensorPrimitives.Subtract(series.Values[image], recent.Usual, departure);
                    equations = NormalEquations.Sum([equations, NormalEquations.Of(recent.Predictors, departure)]);
                }

                recent.Add(series.Values[image]);
            }
        }

        for (int image = stepped; image < series.Count; image++)
        {
            TensorPrimitives.Lerp(recent.Usual, forecasts[image - 1], KeptEachStep, forecasts[image]);
        }

        return forecasts;
    }
}
