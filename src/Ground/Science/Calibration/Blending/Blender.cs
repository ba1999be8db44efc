using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Corrects images by spreading their differences from in situ values through the water.</summary>
internal static class Blender
{
    public static BlendResult Blend(Matchups matchups, BlendSettings settings, Job job)
    {
        matchups.RequirePairs();
        if (settings is { Lambda: not null, Method: null or < BlendMethod.Ridge })
        {
            throw new InputException(
                "a lambda weighs a penalty, so it needs the method ridge, square, first, second or double."
            );
        }

        HoldOuts? holdOuts =
            settings.Validates || (settings.Method is null && matchups.Pairs.Length >= HoldOuts.FewestPairs)
                ? new(matchups.Pairs, settings)
                : null;
        job.Begin("Ordering the pixels");
        var problem = new BlendProblem(matchups, settings);
        BlendMethod method = settings.Method ?? BlendMethod.Corrector;
        OpenEdge edge = settings.Edge ?? OpenEdge.Zero;
        List<HoldOutScore> scores = [];
        (LaplaceFactor Factor, KnotBasis Basis)? solved = null;
        if (holdOuts is not null)
        {
            foreach (OpenEdge tried in settings.Edge is { } given ? [given] : Enum.GetValues<OpenEdge>())
            {
                Validate(tried);
            }

            (method, edge) = settings.Method is null ? Best(scores) : (method, edge);
            scores.AddRange(settings.Validates ? [holdOuts.Score(new Merger(matchups, new(), job), job.Cancel)] : []);
            scores.Add(holdOuts.Uncorrected());
        }

        (LaplaceFactor factor, KnotBasis all) = Solve(edge);
        job.Begin($"Blending by the {Name(method)} method");
        (double[] atPoints, Smoothing? smoothing) = new BlendFitter(
            problem,
            all,
            [.. Enumerable.Range(0, all.Knots)],
            settings.Knots
        ).Fit(method, settings.Lambda);
        (Correction correction, int floored) = problem.Apply(method, factor.Extend(atPoints));
        return new(
            correction,
            method,
            edge,
            smoothing,
            problem.KmPerDay,
            floored,
            holdOuts is null ? null : new(holdOuts.Size, scores)
        );

        void Validate(OpenEdge tried)
        {
            KnotBasis basis = Solve(tried).Basis;
            job.Begin($"Validating with a {Name(tried)} edge");
            scores.AddRange(holdOuts.Score(problem, basis, tried, settings, job.Cancel));
        }

        // Factors are large, so the last is let go before another is made.
        (LaplaceFactor Factor, KnotBasis Basis) Solve(OpenEdge wanted)
        {
            if (solved?.Factor.Edge != wanted)
            {
                job.Begin($"Solving Laplace's equation with a {Name(wanted)} edge");
                solved = null;
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                solved = problem.Factorise(wanted, job.Cancel);
            }

            return solved!.Value;
        }
    }

    public static string Name(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>Several methods are the same but for rounding, which must not decide between them.</summary>
    private static (BlendMethod, OpenEdge) Best(List<HoldOutScore> scores)
    {
        double least = scores.Min(score => score.MeanSquare);
        HoldOutScore best = scores.First(score => score.MeanSquare <= least * (1 + 1e-6));
        return (Enum.Parse<BlendMethod>(best.Method, ignoreCase: true), best.Edge!.Value);
    }
}
