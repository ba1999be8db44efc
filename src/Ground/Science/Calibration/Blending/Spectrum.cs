using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>
/// The eigenvalues of a symmetric matrix U D U', and U'y for one vector. GCV needs no more, and turning one vector instead of
/// forming U saves most of the work.
/// </summary>
internal sealed record Spectrum(double[] Values, double[] Coordinates)
{
    private const int MostSweeps = 60;

    public static Spectrum Of(Dense<double> symmetric, ReadOnlySpan<double> vector)
    {
        double[] y = vector.ToArray();
        (double[] diagonal, double[] beside) = Tridiagonalise(symmetric.Clone(), y);
        Diagonalise(diagonal, beside, y);
        return new(diagonal, y);
    }

    /// <summary>Turns x into the v of the reflection I - v v' that takes x to the first axis, and returns where it lands.</summary>
    public static double MakeReflector(Span<double> x)
    {
        double first = x[0],
            tail = TensorPrimitives.SumOfSquares<double>(x[1..]);
        if (tail < 1e-280)
        {
            x.Clear();
            return first;
        }

        double image = -Math.CopySign(Math.Sqrt((first * first) + tail), first);
        x[0] -= image;
        TensorPrimitives.Divide(x, Math.Sqrt(image * (image - first)), x);
        return image;
    }

    public static void Reflect(ReadOnlySpan<double> reflector, Span<double> x) =>
        TensorPrimitives.MultiplyAdd(reflector, -TensorPrimitives.Dot(reflector, x), x, x);

    /// <summary>Householder's reduction, on the upper triangle alone (Golub and Van Loan, section 8.3.1).</summary>
    private static (double[] Diagonal, double[] Beside) Tridiagonalise(Dense<double> a, double[] y)
    {
        int n = a.Rows;
        double[] diagonal = new double[n],
            beside = new double[n],
            room = new double[n];
        for (int k = 0; k < n - 1; k++)
        {
            Span<double> v = a[k][(k + 1)..],
                w = room.AsSpan(0, v.Length);
            Dense<double> rest = SchurElimination.Outer(a, k + 1);
            diagonal[k] = a[k, k];
            beside[k] = MakeReflector(v);
            Reflect(v, y.AsSpan(k + 1));
            w.Clear();
            for (int i = 0; i < v.Length; i++)
            {
                Span<double> row = rest[i][i..];
                w[i] += TensorPrimitives.Dot<double>(row, v[i..]);
                TensorPrimitives.MultiplyAdd(row[1..], v[i], w[(i + 1)..], w[(i + 1)..]);
            }

            TensorPrimitives.MultiplyAdd(v, -TensorPrimitives.Dot<double>(v, w) / 2, w, w);
            for (int i = 0; i < v.Length; i++)
            {
                Span<double> row = rest[i][i..];
                TensorPrimitives.MultiplyAdd(w[i..], -v[i], row, row);
                TensorPrimitives.MultiplyAdd(v[i..], -w[i], row, row);
            }
        }

        diagonal[^1] = a[n - 1, n - 1];
        return (diagonal, beside);
    }

    /// <summary>Implicit QR steps with Wilkinson's shift (section 8.3.5), each rotation applied to y.</summary>
    private static void Diagonalise(double[] d, double[] e, double[] y)
    {
        double negligible =
            1e-16
            * (Math.Abs(TensorPrimitives.MaxMagnitude<double>(d)) + Math.Abs(TensorPrimitives.MaxMagnitude<double>(e)));
        for (int last = d.Length - 1; last > 0; last--)
        {
            for (int sweep = 0; Math.Abs(e[last - 1]) > negligible; sweep++)
            {
                int first = last - 1;
                while (first > 0 && Math.Abs(e[first - 1]) > negligible)
                {
                    first--;
                }

                ChaseBulge(
                    d,
                    e,
                    y,
                    first,
                    sweep < MostSweeps
                        ? last
                        : throw new JobException("the penalty's eigenvalues did not converge. Give --lambda.")
                );
            }
        }
    }

    private static void ChaseBulge(double[] d, double[] e, double[] y, int first, int last)
    {
        double half = (d[last - 1] - d[last]) / 2,
            corner = e[last - 1];
        double shift = d[last] - (corner * corner / (half + Math.CopySign(double.Hypot(half, corner), half)));
        double x = d[first] - shift;
        double bulge = e[first];
        for (int k = first; k < last; k++)
        {
            double length = Math.Sqrt((x * x) + (bulge * bulge));
            (double c, double s) = length > 0 ? (x / length, bulge / length) : (1, 0);
            if (k > first)
            {
                e[k - 1] = length;
            }

            double turn = (s * (d[k + 1] - d[k])) + (2 * c * e[k]);
            d[k] = d[k] + (s * turn);
            d[k + 1] = d[k + 1] - (s * turn);
            e[k] = (c * turn) - e[k];
            (y[k], y[k + 1]) = ((c * y[k]) + (s * y[k + 1]), (c * y[k + 1]) - (s * y[k]));
            if (k + 1 < last)
            {
                x = e[k];
                bulge = s * e[k + 1];
                e[k + 1] = c * e[k + 1];
            }
        }
    }
}
