namespace ChlEdge.Ground.Science.Regression;

internal enum RegressionKind
{
    Linear,
    Lasso,
    Additive,
}

/// <summary>The regression that best predicts later cases from earlier ones, refitted to all of them.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Model">The model.</param>
/// <param name="Rmse">The error of each kind that was tried, over the later half of the cases.</param>
/// <param name="ZeroRmse">The error there of always predicting zero.</param>
internal sealed record ForwardChoice(
    RegressionKind Kind,
    TermModel Model,
    IReadOnlyDictionary<RegressionKind, double> Rmse,
    double ZeroRmse
)
{
    public const int FewestCases = 8;

    private const int Folds = 4;

    // As shares of the penalty that leaves no variable.
    private static readonly double[] LassoPenalties = [1, 0.5, 0.25, 0.12, 0.05];

    /// <param name="cases">At least <see cref="FewestCases"/>, in order of time.</param>
    /// <param name="only">The one kind to try, or null for all.</param>
    public static ForwardChoice Of(Cases cases, RegressionKind? only)
    {
        (RegressionKind Kind, Func<Cases, TermModel> Fit)[] candidates =
        [
            .. LassoPenalties.Select(share =>
                (RegressionKind.Lasso, (Func<Cases, TermModel>)(some => Lasso(some, share)))
            ),
            (RegressionKind.Linear, some => new LinearModels(some).LeastSquares()),
            (RegressionKind.Additive, some => AdditiveModel.Fit(some)),
        ];
        var tried = candidates
            .Where(candidate => candidate.Kind == (only ?? candidate.Kind))
            .Select(candidate => (candidate.Kind, candidate.Fit, Rmse: Validate(cases, candidate.Fit)))
            .OrderBy(candidate => candidate.Rmse)
            .ToList();
        double zero = Math.Sqrt(cases.Y[(cases.Count / 2)..].Average(y => y * y));
        return new(
            tried[0].Kind,
            tried[0].Fit(cases),
            tried
                .DistinctBy(candidate => candidate.Kind)
                .ToDictionary(candidate => candidate.Kind, candidate => candidate.Rmse),
            zero
        );
    }

    private static TermModel Lasso(Cases cases, double share)
    {
        var models = new LinearModels(cases);
        return models.Lasso(share * models.StrongestPenalty);
    }

    private static double Validate(Cases cases, Func<Cases, TermModel> fit)
    {
        int half = cases.Count / 2,
            later = cases.Count - half;
        double squares = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            int first = half + (fold * later / Folds),
                end = half + ((fold + 1) * later / Folds);
            TermModel model = fit(cases.First(first));
            squares += Enumerable
                .Range(first, end - first)
                .Sum(row => Math.Pow(cases.Y[row] - model.Predict(cases.X[row]), 2));
        }

        return Math.Sqrt(squares / later);
    }
}
