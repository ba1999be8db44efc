using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.LinearAlgebra;

/// <summary>
/// BFGS with backtracking (Nocedal and Wright 2006, algorithms 3.1 and 6.1). Unlike MathNet's it bounds each step and
/// ends with the best point so far, whatever the function does, so no archive can make it throw.
/// </summary>
internal static class QuasiNewton
{
    private const double LongestStep = 1;
    private const int MostBacktracks = 6;

    /// <param name="function">
    /// Takes a point, writes the gradient there to its second argument, and returns the value.
    /// </param>
    /// <param name="start">The first point.</param>
    /// <param name="curvature">A guess at the second derivative in every direction.</param>
    /// <param name="tolerance">The search ends after a step that gains less than this.</param>
    /// <param name="mostSteps">It also ends after this many.</param>
    public static double[] Minimise(
        Func<double[], double[], double> function,
        double[] start,
        double curvature,
        double tolerance,
        int mostSteps
    )
    {
        var inverseHessian = new Dense<double>(start.Length, start.Length);
        for (int i = 0; i < start.Length; i++)
        {
            inverseHessian[i, i] = 1 / curvature;
        }

        Trial here = Trial.At(function, start);
        for (int step = 0; step < mostSteps && Descend(function, here, inverseHessian) is { } next; step++)
        {
            bool isDone = here.Value - next.Value < tolerance;
            Learn(inverseHessian, here, next);
            here = next;
            if (isDone)
            {
                break;
            }
        }

        return here.Point;
    }

    private static Trial? Descend(Func<double[], double[], double> function, Trial from, Dense<double> inverseHessian)
    {
        double[] uphill = new double[from.Point.Length];
        RowKernels.AddCombination<double>(uphill, from.Gradient, inverseHessian);
        double slope = TensorPrimitives.Dot<double>(uphill, from.Gradient);
        double length = Math.Min(1, LongestStep / Math.Abs(TensorPrimitives.MaxMagnitude<double>(uphill)));
        for (int attempt = 0; attempt < MostBacktracks && slope > 0; attempt++, length /= 3)
        {
            double[] point = new double[uphill.Length];
            TensorPrimitives.MultiplyAdd(uphill, -length, from.Point, point);
            var trial = Trial.At(function, point);
            if (trial.Value < from.Value - (1e-4 * length * slope))
            {
                return trial;
            }
        }

        return null;
    }

    /// <summary>Equation 6.17, skipped where the function is not convex along the step.</summary>
    private static void Learn(Dense<double> inverseHessian, Trial from, Trial to)
    {
        double[] step = [.. to.Point.Zip(from.Point, (after, before) => after - before)];
        double[] change = [.. to.Gradient.Zip(from.Gradient, (after, before) => after - before)];
        double overlap = TensorPrimitives.Dot<double>(step, change);
        if (!(overlap > 1e-12))
        {
            return;
        }

        double[] expected = new double[step.Length];
        RowKernels.AddCombination<double>(expected, change, inverseHessian);
        double along = (1 + (TensorPrimitives.Dot<double>(change, expected) / overlap)) / 2;
        double[] correction = [.. step.Zip(expected, (taken, foreseen) => ((along * taken) - foreseen) / overlap)];
        RowKernels.AddOuterBothWays<double>(inverseHessian, step, correction);
    }

    private sealed record Trial(double[] Point, double Value, double[] Gradient)
    {
        public static Trial At(Func<double[], double[], double> function, double[] point)
        {
            double[] gradient = new double[point.Length];
            return new(point, function(point, gradient), gradient);
        }
    }
}
