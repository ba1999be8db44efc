using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>How one way of correcting did on points that it was not given.</summary>
/// <param name="Method">A blend's name, "merge", or "satellite" for no correction.</param>
/// <param name="Edge">A blend's open edge.</param>
/// <param name="MeanSquares">Each trial's mean squared difference, on the scenes' scale.</param>
internal sealed record HoldOutScore(string Method, OpenEdge? Edge, double[] MeanSquares)
{
    public double MeanSquare => MeanSquares.Average();
}

/// <summary>The validation of Onabid and Wood, section 4. Every method meets the same random hold-outs.</summary>
internal sealed class HoldOuts
{
    public const int FewestPairs = 6;

    private const int PapersHoldOut = 175;

    private readonly Pair[] _pairs;
    private readonly (int[] Training, int[] HeldOut)[] _trials;

    public HoldOuts(Pair[] pairs, BlendSettings settings)
    {
        _pairs = pairs;
        Size = settings.HoldOut ?? Math.Min(PapersHoldOut, pairs.Length / 3);
        if (pairs.Length < Math.Max(FewestPairs, Size + 1))
        {
            throw new InputException(
                $"there are {pairs.Length} usable points, and {(Size < pairs.Length ? $"validation needs {FewestPairs}" : $"holding out {Size} leaves none to fit")}."
            );
        }

        // A trial costs the cube of the points, while more points make each trial surer.
        int repeats = settings.Repeats
            ?? (settings.Validates ? 20 : (int)Math.Clamp(20 * Math.Pow(400.0 / pairs.Length, 3), 4, 20));
        var random = new SplitMix((ulong)settings.Seed);
        _trials =
        [
            .. Enumerable
                .Range(0, repeats)
                .Select(_ => Split([.. Enumerable.Range(0, pairs.Length).OrderBy(_ => random.NextBits())])),
        ];

        (int[], int[]) Split(int[] shuffled) => ([.. shuffled[Size..].Order()], shuffled[..Size]);
    }

    /// <summary>How many points each trial holds out.</summary>
    public int Size { get; }

    public HoldOutScore Uncorrected() =>
        new(
            "satellite",
            null,
            [.. _trials.Select(trial => trial.HeldOut.Average(point => Math.Pow(_pairs[point].Difference, 2)))]
        );

    public HoldOutScore Score(Merger merger, CancellationToken cancel) =>
        new(
            "merge",
            null,
            EachTrial(
                (training, heldOut) =>
                {
                    double[] corrections = merger.Predict(
                        [.. training.Select(point => _pairs[point])],
                        [.. heldOut.Select(point => _pairs[point])],
                        cancel
                    );
                    return heldOut
                        .Select((point, i) => Math.Pow(_pairs[point].Difference - corrections[i], 2))
                        .Average();
                },
                cancel
            )
        );

    /// <summary>A score for each <see cref="BlendMethod"/>, in order.</summary>
    public HoldOutScore[] Score(
        BlendProblem problem,
        KnotBasis basis,
        OpenEdge edge,
        BlendSettings settings,
        CancellationToken cancel
    )
    {
        BlendMethod[] methods = Enum.GetValues<BlendMethod>();

        // This uses every core, so it is done before the trials queue up for it.
        _ = basis.Mass.Value;
        double[][] trials = EachTrial(
            (training, heldOut) =>
            {
                var fitter = new BlendFitter(problem, basis, training, settings.Knots);
                return Array.ConvertAll(methods, method =>
                {
                    cancel.ThrowIfCancellationRequested();
                    double[] corrections = fitter
                        .Fit(method, method == settings.Method ? settings.Lambda : null)
                        .Corrections;
                    return heldOut.Average(point =>
                        Math.Pow(
                            _pairs[point].InSitu
                                - problem.Corrected(method, _pairs[point].Satellite, corrections[point]),
                            2
                        )
                    );
                });
            },
            cancel
        );
        return
        [
            .. methods.Select(
                (method, i) =>
                    new HoldOutScore(method.ToString().ToLowerInvariant(), edge, [.. trials.Select(trial => trial[i])])
            ),
        ];
    }

    private T[] EachTrial<T>(Func<int[], int[], T> run, CancellationToken cancel) =>
        [
            .. _trials
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancel)
                .Select(trial => run(trial.Training, trial.HeldOut)),
        ];
}
