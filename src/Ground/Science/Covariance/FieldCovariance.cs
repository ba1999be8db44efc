using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>A part of a covariance: a standard deviation for each cell, and a correlation.</summary>
internal sealed record CovarianceTerm(Func<int, double> Sd, Correlation Correlation);

/// <summary>A covariance between cells in the form that the device uses, modes plus local terms. It is never held as a matrix.</summary>
/// <param name="Sea">The cells.</param>
/// <param name="Modes">A row for each mode, at one standard deviation.</param>
/// <param name="Terms">The local terms.</param>
internal sealed record FieldCovariance(Sea Sea, Dense<float> Modes, IReadOnlyList<CovarianceTerm> Terms)
{
    /// <summary>White noise, which no two cells share.</summary>
    public double NoiseVariance { get; init; }

    private double ModeScale { get; init; } = 1;

    public double Variance(int cell) => Between(cell, cell);

    /// <summary>The same with every standard deviation multiplied by a factor.</summary>
    public FieldCovariance Scaled(double factor) =>
        this with
        {
            ModeScale = ModeScale * factor,
            NoiseVariance = NoiseVariance * factor * factor,
            Terms = [.. Terms.Select(term => term with { Sd = cell => factor * term.Sd(cell) })],
        };

    /// <summary>The same with its maps blurred. The variance that this takes from the modes goes to the first term, which then reaches as far as the blur.</summary>
    public FieldCovariance Blurred(double sigmaPixels)
    {
        const float Floor = 1e-9f;
        var blur = new SeaBlur(Sea, sigmaPixels);
        var modes = new Dense<float>(Modes.Rows, Sea.Cells);
        float[] local = [.. Enumerable.Range(0, Sea.Cells).Select(cell => (float)Math.Pow(Terms[0].Sd(cell), 2))],
            rough = new float[Sea.Cells],
            variance = new float[Sea.Cells];
        for (int mode = 0; mode < Modes.Rows; mode++)
        {
            blur.Mean(Modes[mode], Floor, modes[mode]);
            TensorPrimitives.Subtract(Modes[mode], modes[mode], rough);
            TensorPrimitives.Multiply(rough, (float)ModeScale, rough);
            TensorPrimitives.MultiplyAdd<float>(rough, rough, local, local);
        }

        blur.Mean(local, Floor, variance);
        Correlation wider = Terms[0].Correlation with
        {
            RangeKm = Math.Max(Terms[0].Correlation.RangeKm, sigmaPixels * Sea.Grid.PixelKm),
        };
        return this with { Modes = modes, Terms = [new(cell => Math.Sqrt(variance[cell]), wider), .. Terms.Skip(1)] };
    }

    /// <summary>One element of the matrix.</summary>
    public double Between(int first, int second)
    {
        double km = double.Hypot(Sea.EastKm[first] - Sea.EastKm[second], Sea.NorthKm[first] - Sea.NorthKm[second]),
            sum = 0;
        for (int mode = 0; mode < Modes.Rows; mode++)
        {
            sum += ModeScale * ModeScale * Modes[mode, first] * Modes[mode, second];
        }

        for (int term = 0; term < Terms.Count; term++)
        {
            sum +=
                Terms[term].Sd(first) * Terms[term].Sd(second) * (first == second ? 1 : Terms[term].Correlation.At(km));
        }

        return first == second ? sum + NoiseVariance : sum;
    }

    /// <summary>A block of the matrix.</summary>
    public Dense<double> Between(int[] rows, int[] columns)
    {
        var block = new Dense<double>(rows.Length, columns.Length);
        Fill(block, rows, columns);
        return block;
    }

    /// <summary>Writes a block of the matrix over whatever the target held. No column may be named twice.</summary>
    public void Fill(Dense<double> target, int[] rows, int[] columns)
    {
        target.Clear();
        MatrixProduct.Add(target, ModeScale * ModeScale, ModesAt(rows), ModesAt(columns), Transpose.Left);
        double[] xs = [.. columns.Select(cell => Sea.EastKm[cell])],
            ys = [.. columns.Select(cell => Sea.NorthKm[cell])],
            part = new double[columns.Length];
        foreach (CovarianceTerm term in Terms)
        {
            double[] sds = [.. columns.Select(term.Sd)];
            for (int i = 0; i < rows.Length; i++)
            {
                term.Correlation.Correlate(Sea.EastKm[rows[i]], Sea.NorthKm[rows[i]], xs, ys, part);
                TensorPrimitives.Multiply(part, sds, part);
                TensorPrimitives.MultiplyAdd(part, term.Sd(rows[i]), target[i], target[i]);
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (Array.IndexOf(columns, rows[i]) is >= 0 and int same)
            {
                target[i, same] += NoiseVariance;
            }
        }
    }

    private Dense<double> ModesAt(int[] cells)
    {
        var picked = new Dense<double>(Modes.Rows, cells.Length);
        for (int mode = 0; mode < Modes.Rows; mode++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                picked[mode, i] = Modes[mode, cells[i]];
            }
        }

        return picked;
    }
}
