using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Calibration.Blending;
using ChlEdge.Ground.Science.Calibration.Matching;
using MathNet.Numerics.LinearAlgebra;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class BlendTests
{
    // Laplace's equation on a sphere by finite volumes, with no flux into land. It prints the corrected images in log10.
    private const string Scipy = """
        import json, sys, numpy as np, scipy.sparse as sp, scipy.sparse.linalg as sl
        for case in json.loads(sys.argv[1]):
            image = np.array(case['images'], float).reshape(-1, case['rows'], case['columns']); sea = image > 0
            width = np.cos(np.radians(case['south'] + 0.04 * np.arange(case['rows'])))
            index = np.cumsum(sea).reshape(sea.shape) - 1; A = sp.lil_matrix((sea.sum(), sea.sum())); b = np.zeros(sea.sum())
            for t, y, x in np.argwhere(sea):
                for dt, dy, dx in (0, 0, 1), (0, 0, -1), (0, 1, 0), (0, -1, 0), (1, 0, 0), (-1, 0, 0):
                    to = (t + dt, y + dy, x + dx); inside = all(0 <= i < n for i, n in zip(to, sea.shape))
                    c = width[y] * case['time'] if dt else 1 / width[y] if dx else (width[y] + width[to[1] if inside else y]) / 2
                    if inside and sea[to]:
                        A[index[t, y, x], index[to]] -= c
                    if (inside and sea[to]) or (not inside and not dt and case['zero']):
                        A[index[t, y, x], index[t, y, x]] += c
            for t, x, y, value in case['points']:
                i = index[t, y, x]; A[i, :] = 0; A[i, i] = 1
                b[i] = value - image[t, y, x] if case['normal'] else np.log10(value / image[t, y, x])
            u = sl.spsolve(A.tocsc(), b)
            print(*(np.log10(image[sea] + u) if case['normal'] else np.log10(image[sea]) + u))
        """;

    private static readonly BlendMethod[] Methods = Enum.GetValues<BlendMethod>();

    [Fact]
    public void Every_unpenalised_blend_equals_scipys_solution_in_two_dimensions_and_in_three()
    {
        const double KmPerDay = 0.5,
            South = 50;
        Archive archive = Islands(3, South);
        archive = archive with
        {
            Images =
            [
                .. archive.Images.Select(
                    (image, i) => image with { Start = Start.AddDays(20 * i), End = Start.AddDays(20 * (i + 1)) }
                ),
            ],
        };
        (int Image, int Column, int Row, double Value)[] points = [.. Points(archive, 18, new(1))];
        BlendSettings[] cases =
        [
            .. from method in Methods[..3]
            from edge in Enum.GetValues<OpenEdge>()
            from inTime in (bool[])[false, true]
            select new BlendSettings
            {
                Method = method,
                Edge = edge,
                IsInTime = inTime,
                KmPerDay = KmPerDay,
            },
        ];

        string expected = Tool.Python(
            Scipy,
            JsonSerializer.Serialize(
                cases.Select(settings => new
                {
                    images = archive
                        .Images.SelectMany(image => image.Values)
                        .Select(value => float.IsNaN(value) ? 0 : Math.Round(value, 1)),
                    rows = archive.Grid.Rows,
                    columns = archive.Grid.Columns,
                    south = South,
                    points = points.Select(point => new object[] { point.Image, point.Column, point.Row, point.Value }),
                    zero = settings.Edge == OpenEdge.Zero,
                    normal = settings.Method == BlendMethod.Normal,
                    time = settings.IsInTime ? Math.Pow(archive.Grid.PixelHeightKm / (20 * KmPerDay), 2) : 0,
                })
            )
        );

        Near(
            Numbers(expected),
            cases.SelectMany(settings =>
                Blend(archive.With(points), settings).Correction.Fields.SelectMany(field => field.Wide())
            ),
            1e-6
        );
    }

    [Fact]
    public void The_basis_blend_is_the_corrector_factor_and_a_sum_of_one_function_for_each_knot() =>
        Seeded.Check(5, random =>
        {
            Archive archive = Islands(1);
            Matchups matchups = archive.With(Points(archive, 12, random));
            LaplaceFactor factor = new BlendProblem(matchups, new()).Factorise(OpenEdge.Zero, default).Factor;

            Vector<double> sum =
                Functions(factor, matchups.Pairs.Length)
                * Vector<double>.Build.DenseOfEnumerable(matchups.Pairs.Select(pair => pair.Difference));

            float[] basis = Blend(matchups, new() { Method = BlendMethod.Basis }).Correction.Fields[0];
            Near(
                sum.Select((correction, cell) => correction + matchups.Scenes.Series.Values[0, cell]),
                basis.Wide(),
                1e-6
            );
            Near(
                Blend(matchups, new() { Method = BlendMethod.Corrector }).Correction.Fields[0].Wide(),
                basis.Wide(),
                1e-7
            );
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_penalties_are_sums_over_the_pixels_even_after_knots_are_dropped(bool free)
    {
        Archive archive = Islands(1);
        Matchups matchups = archive.With(Points(archive, 14, new(2)));
        var problem = new BlendProblem(matchups, new());
        (LaplaceFactor factor, KnotBasis all) = problem.Factorise(free ? OpenEdge.Free : OpenEdge.Zero, default);
        KnotBasis kept = all.Keep([0, 2, 3, 7, 8, 11]);

        // On the equator the Laplacian is the five-point stencil, to about 1e-4.
        Numerics.Geography.Sea sea = matchups.Scenes.Sea;
        Matrix<double> laplacian = Matrix<double>.Build.Dense(sea.Cells, sea.Cells, (i, j) =>
            Math.Abs(sea.PointOf(i).X - sea.PointOf(j).X) + Math.Abs(sea.PointOf(i).Y - sea.PointOf(j).Y) == 1 ? -1 : 0
        );
        laplacian.SetDiagonal([
            .. laplacian
                .RowSums()
                .Select(
                    (sum, cell) =>
                        -sum
                        + (
                            free
                                ? 0
                                : (sea.PointOf(cell).X is 0 or 19 ? 1 : 0) + (sea.PointOf(cell).Y is 0 or 14 ? 1 : 0)
                        )
                ),
        ]);
        Matrix<double> delta = Functions(factor, all.Knots) * kept.AtPoints.ToMatrix(),
            bent = laplacian * delta;
        Near(delta.TransposeThisAndMultiply(delta).Enumerate(), kept.Mass.Value.ToMatrix().Enumerate(), 2e-3);
        Near(delta.TransposeThisAndMultiply(bent).Enumerate(), kept.Stiffness.ToMatrix().Enumerate(), 2e-3);
        Near(bent.TransposeThisAndMultiply(bent).Enumerate(), kept.Bending().ToMatrix().Enumerate(), 2e-3);
    }

    [Fact]
    public void No_correction_crosses_land_even_where_the_two_seas_touch_at_corners()
    {
        Archive archive = Monthly(1, 16, 16, (_, x, y) => x == y ? double.NaN : 1);
        Matchups matchups = archive.With(Enumerable.Range(1, 12).Select(i => (0, i + 1 + (i % 3), i, 2 + (0.1 * i))));

        foreach (
            BlendSettings settings in from method in Methods.Cast<BlendMethod?>().Append(null)
            from edge in Enum.GetValues<OpenEdge>()
            select new BlendSettings { Method = method, Edge = edge }
        )
        {
            float[] image = matchups.Scenes.Sea.ToImage(Blend(matchups, settings).Correction.Fields[0]);
            Assert.All(image.Where((_, pixel) => pixel % 16 < pixel / 16), value => Assert.Equal(0, value));
            Assert.True(image[(5 * 16) + 7] > 0.1 || settings.Method == BlendMethod.Square, $"{settings}");
        }
    }

    [Fact]
    public void Normal_blending_that_would_go_negative_stays_positive_and_says_so()
    {
        BlendResult blended = Blend(
            Monthly(1, 9, 9, (_, x, y) => (x, y) == (4, 4) ? 10 : 0.2).With([(0, 4, 4, 1.0)]),
            new() { Method = BlendMethod.Normal }
        );

        Assert.Equal(0.1, double.Exp10(blended.Correction.Fields[0].Min()), 1e-6);
        Assert.Contains(
            $"{blended.Correction.Fields[0].Count(value => value < -0.9999)} pixels",
            Assert.Single(blended.Warnings()),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Ridge_chooses_no_lambda_and_a_given_one_shrinks_by_one_plus_lambda()
    {
        Archive archive = Islands(1);
        Matchups matchups = archive.With(Points(archive, 10, new(3)));

        BlendResult free = Blend(matchups, new() { Method = BlendMethod.Ridge }),
            given = Blend(matchups, new() { Method = BlendMethod.Ridge, Lambda = 3 });

        Assert.Null(free.Smoothing);
        Assert.Contains("does not depend on lambda", Assert.Single(free.Warnings()), StringComparison.Ordinal);
        Near(
            matchups.Pairs.Select(pair => pair.Satellite + (pair.Difference / 4)),
            matchups.Pairs.Select(pair => (double)given.Correction.Fields[0][pair.Cell]),
            1e-6
        );
    }

    [Fact]
    public void A_hold_out_scores_what_a_fresh_blend_without_those_points_would_give()
    {
        Archive archive = Islands(1);
        Matchups all = archive.With(Points(archive, 30, new(4)));
        int[] training = [.. Enumerable.Range(0, all.Pairs.Length).Where(point => point % 3 > 0)];
        var fewer = new Matchups(
            all.Scenes,
            [.. all.Matches.Where(match => training.Any(point => all.Pairs[point].Cell == match.Cell))],
            []
        );
        var problem = new BlendProblem(all, new());
        var fitter = new BlendFitter(problem, problem.Factorise(OpenEdge.Zero, default).Basis, training, mostKnots: 15);

        foreach (BlendMethod method in Methods)
        {
            double? lambda = method >= BlendMethod.Ridge ? 0.3 : null;
            float[] fresh = Blend(
                fewer,
                new()
                {
                    Method = method,
                    Lambda = lambda,
                    Knots = 15,
                }
            ).Correction.Fields[0];
            Near(
                all.Pairs.Select(pair => (double)fresh[pair.Cell]),
                all.Pairs.Zip(fitter.Fit(method, lambda).Corrections, (pair, correction) =>
                    problem.Corrected(method, pair.Satellite, correction)
                ),
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(600, 175)]
    [InlineData(60, 20)]
    public void A_trial_holds_out_175_points_or_a_third(int points, int heldOut) =>
        Assert.Equal(heldOut, new HoldOuts(new Pair[points], new()).Size);

    [Fact]
    public void The_default_method_is_the_blend_with_the_least_error_on_hold_outs()
    {
        // An offset in the raw values is exactly what normal blending with a free edge can remove.
        Archive archive = Islands(1);
        Matchups matchups = archive.With(
            Points(archive, 30, new(5))
                .Select(point => point with { Value = archive.Images[0].Values[(point.Row * 20) + point.Column] + 0.7 })
        );

        BlendResult blended = Blend(matchups, new() { Validates = true, Repeats = 3 });

        Assert.Equal((BlendMethod.Normal, OpenEdge.Free), (blended.Method, blended.Edge));
        Assert.Equal(
            ["corrector", "basis", "normal", "ridge", "square", "first", "second", "double", "merge", "satellite"],
            blended.Validation!.Scores.Select(score => score.Method).Distinct()
        );
    }

    [Fact]
    public void A_blend_can_be_cancelled_as_it_runs()
    {
        using var stop = new CancellationTokenSource();
        Archive archive = Islands(1);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Blender.Blend(
                archive.With(Points(archive, 10, new(6))),
                new(),
                new Job(new RecordedLog(_ => stop.Cancel()), stop.Token)
            )
        );
    }

    private static BlendResult Blend(Matchups matchups, BlendSettings settings) =>
        Blender.Blend(matchups, settings, Job.Quiet());

    private static Archive Islands(int images, double south = -0.28) =>
        Monthly(
            images,
            20,
            15,
            (image, x, y) =>
                (x == 8 && y < 10) || double.Hypot(x - 14, y - 7) < 2.5
                    ? double.NaN
                    : 3 + (((x * 7) + (y * 3) + image) % 10 / 10.0),
            south: south
        );

    private static IEnumerable<(int Image, int Column, int Row, double Value)> Points(
        Archive archive,
        int count,
        Random random
    ) =>
        Enumerable
            .Range(0, archive.Grid.Pixels)
            .Where(pixel => !float.IsNaN(archive.Images[0].Values[pixel]))
            .OrderBy(_ => random.Next())
            .Take(count)
            .Select(
                (pixel, i) =>
                    (
                        i % archive.Images.Count,
                        pixel % archive.Grid.Columns,
                        pixel / archive.Grid.Columns,
                        random.Between(3, 6)
                    )
            );

    private static Matrix<double> Functions(LaplaceFactor factor, int knots) =>
        Matrix<double>.Build.DenseOfColumnArrays(
            Matrix<double>.Build.DenseIdentity(knots).ToColumnArrays().Select(unit => factor.Extend(unit))
        );
}
