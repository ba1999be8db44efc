using System.Numerics.Tensors;
using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Exploration;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class ExplorationTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_report_finds_what_was_planted_and_needs_no_other_file()
    {
        Archive archive = PlantedSea.Archive(months: 120, noise: 0.1, cloud: 0.05, anomaly: (region, month) =>
            region == 3 && month == 40 ? 0.7 : 0
        );

        JsonElement result = (await Explore(archive, "--json")).Json,
            bloom = result.GetProperty("blooms")[0];

        // A cosine of amplitude 0.3 has variance 0.045, beside the noise's 0.01 and what the fit misses.
        Assert.InRange(result.GetProperty("seasonal_share").GetDouble(), 0.74, 0.045 / 0.055);
        Assert.Equal(0.95, result.GetProperty("coverage").GetDouble(), 0.005);
        Assert.StartsWith("2018-05-16", bloom.GetProperty("time").GetString(), StringComparison.Ordinal);
        Assert.InRange(
            new GeoPoint(bloom.GetProperty("lat").GetDouble(), bloom.GetProperty("lon").GetDouble()).DistanceKm(
                new(25, 59.5)
            ),
            0,
            12
        );
        Assert.Equal(Math.PI * 4.5 * 4.5 * 11.1 * 10.1, bloom.GetProperty("area_km2").GetDouble(), 900.0);

        string page = File.ReadAllText(_scratch["a.html"]);
        Assert.Equal(6, page.AsSpan().Count("src=\"data:image/png;base64,"));
        Assert.Equal(6, page.AsSpan().Count("src="));
    }

    [Fact]
    public async Task A_constant_archive_of_another_quantity_gives_no_NaN_and_its_units_stay_text()
    {
        Archive archive = PlantedSea.Archive(months: 14) with { Quantity = new("sst", "<b>C</b>", false) };
        Assert.All(archive.Images, image => Array.Fill(image.Values, 20));

        Ran ran = await Explore(archive, "--var", "sst", "--json");

        Assert.Equal(0, ran.Json.GetProperty("seasonal_share").GetDouble());
        Assert.Contains("less than two years", ran.Error, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"<b>|\bNaN\b[ %<]", File.ReadAllText(_scratch["a.html"]));
    }

    [Fact]
    public async Task A_few_images_are_refused() =>
        (await Explore(PlantedSea.Archive(months: 5))).Refused("too few images: 5");

    [Fact]
    public void An_autoregression_with_missing_images_and_clouds_has_its_known_autocorrelation()
    {
        var random = new Random(1);
        SeaSeries series = Series(60, (values, image, cell) =>
            image == 0 ? random.Gaussian() : (0.8 * values[image - 1, cell]) + (0.6 * random.Gaussian())
        );

        TimeLag[] lags = Correlations.InTime(
            Clouded(series.Select(Enumerable.Range(0, 60).Where(image => image % 5 != 2)))
        );

        Assert.All(Enumerable.Range(0, 6), lag =>
            Assert.Equal(
                (8.0 * lag, true),
                (lags[lag].Days, Math.Abs(lags[lag].Correlation - Math.Pow(0.8, lag)) < 0.03)
            )
        );
    }

    [Fact]
    public void A_plane_has_a_parabola_for_its_variogram_each_way()
    {
        (SpaceLag[] east, SpaceLag[] north) = Correlations.InSpace(
            Clouded(Series(3, (_, _, cell) => (0.1 * (cell % 30)) + (0.3 * (cell / 30))))
        );

        // Near the equator a pixel of 0.1 degree is 11.12 km each way.
        Assert.Equal((8, 6), (east.Length, north.Length));
        Assert.All(east, lag => Assert.Equal(1, 0.5 * Math.Pow(0.1 * lag.Km / 11.12, 2) / lag.Semivariance, 0.002));
        Assert.All(north, lag => Assert.Equal(1, 0.5 * Math.Pow(0.3 * lag.Km / 11.12, 2) / lag.Semivariance, 0.002));
    }

    [Fact]
    public void Two_orthogonal_waves_are_the_first_two_EOFs()
    {
        LeadingEof[] eofs = LeadingEof.Of(
            Series(24, (_, image, cell) =>
                (3 * double.CosPi(image / 6.0)) + (2 * double.SinPi(image / 4.0) * double.CosPi(cell / 15.0))
            ),
            2
        );

        // Their variances are 9/2 and 4/4.
        Assert.Equal(4.5 / 5.5, eofs[0].Share, 1e-4);
        Assert.Equal(1 / 5.5, eofs[1].Share, 1e-4);
        Assert.Equal(3 / Math.Sqrt(2), TensorPrimitives.Average<float>(eofs[0].Pattern), 1e-3);
        Assert.Equal(-Math.Sqrt(2), eofs[0].Amplitudes[6], 1e-3);
    }

    private static SeaSeries Series(int images, Func<Dense<float>, int, int, double> value)
    {
        var sea = new Sea(new(new(-1, 0), 0.1, 0.1, 20, 30), [.. Enumerable.Repeat(true, 600)]);
        var values = new Dense<float>(images, sea.Cells);
        for (int at = 0; at < values.Span.Length; at++)
        {
            values.Span[at] = (float)value(values, at / sea.Cells, at % sea.Cells);
        }

        return new(sea, [.. Enumerable.Range(0, images).Select(image => 8.0 * image)], values);
    }

    private static SeaSeries Clouded(SeaSeries series)
    {
        var random = new Random(2);
        foreach (ref float value in series.Values.Span)
        {
            value = random.Next(4) == 0 ? float.NaN : value;
        }

        return series;
    }

    private Task<Ran> Explore(Archive archive, params string[] options) =>
        Commands.RunAsync(["explore", archive.Save(_scratch["in.nc"]), "--out", _scratch["a.html"], .. options]);
}
