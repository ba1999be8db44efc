using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regression;

/// <summary>A fitted regression: an intercept plus a function of each variable. Linear, lasso and additive models all have this form.</summary>
internal sealed record TermModel(double Intercept, IReadOnlyList<Func<double, double>> Terms)
{
    public double Predict(ReadOnlySpan<double> variables)
    {
        double sum = Intercept;
        for (int j = 0; j < variables.Length; j++)
        {
            sum += Terms[j](variables[j]);
        }

        return sum;
    }
}

/// <summary>Cases to learn from.</summary>
/// <param name="X">A row for each case and a column for each variable.</param>
/// <param name="Y">The response in each case.</param>
internal sealed record Cases(Dense<double> X, double[] Y)
{
    public int Count => Y.Length;

    public int Variables => X.Columns;

    public double[] Column(int variable) => [.. Enumerable.Range(0, Count).Select(row => X[row, variable])];

    public Cases First(int count) => new(X.Window(0, 0, count, Variables), Y[..count]);

    /// <summary>The standard deviation of one term over the cases, negative if the term mostly falls as its variable rises.</summary>
    public double Effect(TermModel model, int variable)
    {
        double[] x = Column(variable),
            term = [.. x.Select(model.Terms[variable])];
        TensorPrimitives.Subtract(term, term.Average(), term);
        return TensorPrimitives.Norm<double>(term)
            / Math.Sqrt(Count)
            * (TensorPrimitives.Dot<double>(term, x) < 0 ? -1 : 1);
    }
}
