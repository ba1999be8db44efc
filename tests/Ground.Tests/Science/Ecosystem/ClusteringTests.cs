using System.Text.Json;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class ClusteringTests
{
    private static readonly SeaSeries Planted = SeaSeries.From(PlantedSea.Archive(cloud: 0, noise: 0.2));

    [Fact]
    public void K_means_ends_where_scipy_does_from_the_same_centres()
    {
        Dense<float> points = Points(900, 7, (random, _, _) => random.Gaussian());
        string expected = Tool.Python(
            """
            import sys, numpy as np
            from scipy.cluster.vq import kmeans2
            x = np.array(sys.argv[1].split(), float).reshape(-1, 7)
            print(kmeans2(x, x[:6], iter=300, minit="matrix")[1].tolist())
            """,
            string.Join(' ', points.Span.ToArray())
        );

        Assert.Equal(
            JsonSerializer.Deserialize<int[]>(expected),
            KMeans.From(points, points.Window(0, 0, 6, 7)).Labels
        );
    }

    [Fact]
    public void A_centre_that_attracts_no_point_starts_again_among_them()
    {
        var fit = KMeans.From(new([0, 1, 10, 11, 30], 5, 1), new([0, 12, 1000], 3, 1));

        Assert.Equal([0, 0, 1, 1, 2], fit.Labels);
        Assert.Equal(1, fit.Inertia, 6);
    }

    [Theory]
    [InlineData(nameof(ClusterMethod.KMeans))]
    [InlineData(nameof(ClusterMethod.Mixture))]
    public void Planted_regions_are_recovered_counted_and_found_stable(string name)
    {
        ClusterMethod method = Enum.Parse<ClusterMethod>(name);
        var cells = CellHistories.Of(Planted);
        int[] labels = EcoRegions.Cluster(Planted, 4, method).Labels;

        Assert.Equal(
            Enumerable.Range(0, Planted.Sea.Cells).Select(cell => PlantedSea.RegionOf(Planted.Sea.PixelOf(cell))),
            labels
        );
        Assert.All(Enum.GetValues<CountCriterion>(), criterion =>
            Assert.Equal(4, RegionCount.Choose(cells, method, criterion, 1, default).Count)
        );
        Assert.InRange(RegionStability.Of(cells, labels, method, 1, default).AdjustedRand, 0.97, 1);
    }

    [Fact]
    public void Regions_cut_from_pure_noise_are_found_unstable()
    {
        var cells = new CellHistories(Points(300, 48, (random, _, _) => random.Gaussian()), Planted.Days);
        var stability = RegionStability.Of(
            cells,
            EcoRegions.Labels(cells, 4, ClusterMethod.KMeans, 1, default),
            ClusterMethod.KMeans,
            1,
            default
        );

        Assert.InRange(stability.AdjustedRand, -0.1, 0.2);
        Assert.All(stability.Jaccard, overlap => Assert.InRange(overlap, 0.1, 0.5));
    }

    [Fact]
    public void The_mixture_separates_long_thin_clusters_that_K_means_cuts_across()
    {
        Dense<float> points = Points(600, 2, (random, point, axis) =>
            point % 2 == axis ? 3 * random.Gaussian() : 0.05 * random.Gaussian()
        );
        int[] truth = [.. Enumerable.Range(0, 600).Select(point => point % 2)];

        Assert.InRange(RegionStability.Agreement(truth, GaussianMixture.Fit(points, 2, 4, 1).Classify(points)), 0.9, 1);
        Assert.InRange(RegionStability.Agreement(truth, KMeans.Fit(points, 2, 4, 1).Labels), -0.1, 0.3);
    }

    [Fact]
    public void The_likelihood_of_two_distant_Gaussians_is_their_entropy()
    {
        Dense<float> points = Points(8000, 3, (random, point, axis) =>
            (20 * (point % 2)) + ((axis + 1) * random.Gaussian())
        );
        double entropy = Math.Log(2) + (1.5 * Math.Log(Math.Tau * Math.E)) + Math.Log(1 * 2 * 3);

        Assert.Equal(-entropy, GaussianMixture.Fit(points, 2, 1, 1).LogLikelihood, 0.04);
    }

    [Fact]
    public void Two_kinds_of_cell_make_two_regions_however_many_are_asked_for()
    {
        var cells = new CellHistories(Points(40, 3, (_, point, _) => point % 2), [0, 30, 60]);

        Assert.All(Enum.GetValues<ClusterMethod>(), method =>
            Assert.Equal(
                Enumerable.Range(0, 40).Select(cell => cell % 2),
                EcoRegions.Labels(cells, 5, method, 1, default)
            )
        );
    }

    [Fact]
    public void The_adjusted_Rand_index_matches_a_count_of_pairs()
    {
        // Of 15 pairs, 6 are together in the first, 3 in the second and 2 in both: (2 - 1.2) / (4.5 - 1.2).
        Assert.Equal(0.8 / 3.3, RegionStability.Agreement([0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 2, 2]), 12);
    }

    [Fact]
    public void Neighbours_share_an_edge_and_means_skip_clouds()
    {
        var map = new RegionMap(new(new(new(0, 0), 1, 1, 1, 5), [true, true, true, false, true]), [0, 0, 1, 2]);

        Assert.Equal(
            [
                [1],
                [0],
                [],
            ],
            Enumerable.Range(0, 3).Select(map.Neighbours)
        );
        Assert.Equal(
            [3, float.NaN, 7],
            map.Means(new([3, float.NaN, float.NaN, 7], 1, 4), out Dense<float> coverage).Span.ToArray()
        );
        Assert.Equal([0.5f, 0, 1], coverage.Span.ToArray());
    }

    private static Dense<float> Points(int count, int dimensions, Func<Random, int, int, double> value)
    {
        var random = new Random(3);
        return new(
            [
                .. Enumerable
                    .Range(0, count * dimensions)
                    .Select(at => (float)value(random, at / dimensions, at % dimensions)),
            ],
            count,
            dimensions
        );
    }
}
