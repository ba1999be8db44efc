using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>
/// The basis functions of some knots, known by their values at the in situ points and by their integrals. A basis on fewer
/// knots follows from one on more by dense algebra, so a hold-out never goes back to the grid.
/// </summary>
/// <param name="AtPoints">A row for each point and a column for each knot.</param>
/// <param name="Stiffness">The integrals of grad Delta_j . grad Delta_k.</param>
/// <param name="Mass">The integrals of Delta_j Delta_k, found when first needed.</param>
/// <param name="Volumes">The size of each knot's pixel.</param>
internal sealed record KnotBasis(
    Dense<double> AtPoints,
    Dense<double> Stiffness,
    Lazy<Dense<double>> Mass,
    double[] Volumes
)
{
    // A pond whose every point is held out would have no level. This leak settles it at zero.
    private const double Leak = 1e-11;

    public int Knots => Volumes.Length;

    /// <summary>The basis with a knot at every point.</summary>
    public static KnotBasis Of(LaplaceFactor factor, double[] volumes) =>
        new(Matrices.Identity(volumes.Length), factor.Stiffness, new(factor.Mass), volumes);

    /// <summary>From the basis with a knot at every point, that with knots at only these points, which are in rising order.</summary>
    public KnotBasis Keep(int[] knots)
    {
        if (knots.Length == Knots)
        {
            return this;
        }

        int[] order = [.. Enumerable.Range(0, Knots).Except(knots), .. knots];
        int dropped = Knots - knots.Length;
        Dense<double> energy = Stiffness.Pick(order, order),
            atPoints = new(Knots, knots.Length);
        energy.Corner(dropped).AddToDiagonal(Leak);
        Dense<double> weights = SchurElimination.Reduce(energy, dropped);
        for (int i = 0; i < dropped; i++)
        {
            TensorPrimitives.Negate(weights[i], atPoints[order[i]]);
        }

        for (int k = 0; k < knots.Length; k++)
        {
            atPoints[knots[k], k] = 1;
        }

        return new(
            atPoints,
            SchurElimination.Outer(energy, dropped).Clone(),
            new(KeptMass),
            [.. knots.Select(knot => Volumes[knot])]
        );

        Dense<double> KeptMass()
        {
            Dense<double> mass = Mass.Value.Pick(order, order);
            SchurElimination.Carry(mass, weights);
            return SchurElimination.Outer(mass, dropped).Clone();
        }
    }

    /// <summary>The integrals of laplacian Delta_j laplacian Delta_k. The Laplacian is zero but at the knots, where it is the stiffness over the volume.</summary>
    public Dense<double> Bending()
    {
        Dense<double> laplacian = Stiffness.Clone();
        for (int k = 0; k < Knots; k++)
        {
            TensorPrimitives.Divide(laplacian[k], Math.Sqrt(Volumes[k]), laplacian[k]);
        }

        return MatrixProduct.Of(laplacian, laplacian, Transpose.Left);
    }
}
