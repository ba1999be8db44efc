using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Names the covariates that cannot help, before a model quietly gives them no weight.</summary>
internal static class CovariateCheck
{
    private const double Collinear = 0.999;

    /// <param name="covariates">The covariates.</param>
    /// <param name="history">Its training images are those before the first forecast that is written.</param>
    /// <param name="regions">The regions.</param>
    /// <param name="job">Takes the warnings.</param>
    public static void Run(IReadOnlyList<Covariate> covariates, AnomalyHistory history, RegionMap regions, Job job)
    {
        List<(string Name, double[] Values)> useful = [];
        foreach (Covariate covariate in covariates)
        {
            Dense<double> aligned = covariate.Aligned(history, regions);
            int overlap = Enumerable.Range(0, history.Training).Count(image => double.IsFinite(aligned[image, 0]));
            if (overlap < ForwardChoice.FewestCases)
            {
                throw new InputException(
                    $"the covariate {covariate.Name} ({covariate.Period()}) overlaps {overlap} of the {history.Training} training images with a value over the sea, and needs {ForwardChoice.FewestCases}."
                );
            }

            double[] values = covariate
                .Anomalies(history, regions)
                .Window(0, 0, history.Training, regions.Count)
                .Span.ToArray();
            if (values.All(value => value == 0))
            {
                job.Log.Warn(
                    $"the covariate {covariate.Name} is constant apart from its seasonal cycle, so it is not used."
                );
                continue;
            }

            if (
                useful
                    .Find(other =>
                        Math.Abs(TensorPrimitives.CosineSimilarity<double>(other.Values, values)) > Collinear
                    )
                    .Name is
                { } twin
            )
            {
                job.Log.Warn(
                    $"the covariates {twin} and {covariate.Name} are collinear, so their effects cannot be told apart."
                );
            }

            if (overlap < history.Training / 2)
            {
                job.Log.Warn(
                    $"the covariate {covariate.Name} ({covariate.Period()}) overlaps only {overlap} of the {history.Training} training images. It counts as usual for the season in the rest."
                );
            }

            useful.Add((covariate.Name, values));
        }
    }
}
