using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class SiteTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Both_optimisers_find_the_exhaustive_optimum() => Seeded.Check(4, random =>
        {
            const double SensorSd = 0.3;
            Sea sea = Scenes.Of(Monthly(1, 7, 6, (_, _, _) => random.Next(8) == 0 ? double.NaN : 1, south: -0.1)).Sea;
            double[] sd = [.. Enumerable.Range(0, sea.Cells).Select(_ => random.Between(0.3, 1))];
            var modes = new Dense<float>(
                [.. Enumerable.Range(0, 3 * sea.Cells).Select(_ => (float)(0.5 * random.Gaussian()))],
                3,
                sea.Cells
            );
            var field = new FieldCovariance(sea, modes, [new(cell => sd[cell], new(CorrelationShape.Exponential, 8))]);
            int[] all = [.. Enumerable.Range(0, sea.Cells)],
                existing = all[^random.Next(2)..],
                free = [.. all.Except(existing).Skip(3)];
            Matrix<double> c = field.Between(all, all).ToMatrix();
            double Gain(int[] sensors)
            {
                Matrix<double> hc = Matrix<double>.Build.DenseOfRowVectors(sensors.Select(c.Row)),
                    hch = Matrix<double>.Build.DenseOfColumnVectors(sensors.Select(hc.Column));
                return hc.PointwiseMultiply(
                            (hch + Matrix<double>.Build.DenseDiagonal(sensors.Length, SensorSd * SensorSd)).Solve(hc)
                        )
                        .RowSums()
                        .Sum() / c.Trace();
            }

            int[] best = (
                from a in free
                from b in free
                where a < b
                from d in free
                where b < d
                select (int[])[a, b, d]
            ).MaxBy(three => Gain([.. existing, .. three]))!;

            foreach (Optimiser optimiser in Enum.GetValues<Optimiser>())
            {
                (int[] cells, double[] gains) = SiteChooser.Search(
                    field,
                    new(sea, free, 1000),
                    existing,
                    SensorSd,
                    new(3) { Optimiser = optimiser },
                    default
                );
                Assert.Equal(best, cells.Order());
                Near(Enumerable.Range(1, 3).Select(count => Gain([.. existing, .. cells[..count]])), gains[1..], 1e-5);
            }
        });

    [Fact]
    public void A_month_is_served_where_that_season_varies()
    {
        var random = new Random(1);
        double[] amplitudes = [.. Enumerable.Range(0, 120).Select(_ => 0.3 * random.Gaussian())];
        Scenes scenes = Scenes.Of(
            Monthly(120, 24, 8, (image, x, _) =>
                double.Exp10(
                    (amplitudes[image] * Math.Exp(-Math.Pow((x - (image % 12 is >= 3 and <= 8 ? 20 : 3)) / 4.0, 2)))
                        + (0.02 * random.Gaussian())
                )
            )
        );

        double ColumnFor(int month) =>
            scenes.Sea.PointOf(SiteChooser.Choose(scenes, new(1) { Month = month }, Job.Quiet()).Cells[0]).X;

        Assert.InRange(ColumnFor(1), 0, 7);
        Assert.InRange(ColumnFor(7), 16, 23);
    }

    [Fact]
    public async Task Sites_keep_out_of_forbidden_areas_and_away_from_existing_sensors()
    {
        string images = Lively().Save(_scratch["sea.nc"]);
        async Task<JsonElement> Run(params string[] more) =>
            (
                await Commands.RunAsync([
                    "site",
                    images,
                    "--count",
                    "1",
                    "--out",
                    _scratch["sites.csv"],
                    "--json",
                    .. more,
                ])
            ).Json;
        GeoPoint Written() =>
            File.ReadAllLines(_scratch["sites.csv"]) is ["lat,lon", string row]
            && Numbers(row.Replace(',', ' ')) is [double lat, double lon]
                ? new(lat, lon)
                : throw new FormatException();
        double alone = (await Run()).GetProperty("sites")[0].GetProperty("explained_percent").GetDouble();
        GeoPoint first = Written();

        JsonElement second = await Run(
            "--existing",
            _scratch.Write(
                "moorings.csv",
                $"Name;Latitude;Longitude\r\nA;{first.Lat};{first.Lon}\r\n".Replace('.', ',')
            )
        );
        Assert.Equal(alone, second.GetProperty("existing_percent").GetDouble(), 1e-3);
        Assert.True(Written().DistanceKm(first) > 15);

        await Run(
            "--forbid",
            _scratch.Write(
                "west.json",
                """{"type":"Polygon","coordinates":[[[9,-1],[10.5,-1],[10.5,1],[9,1],[9,-1]]]}"""
            ),
            "--optimiser",
            "genetic"
        );
        Assert.True(first.Lon < 10.5 && Written().Lon > 10.5);
        IsPng(_scratch["sites.png"]);
    }

    [Theory]
    [InlineData(60, "on land", "--existing", "0,10")]
    [InlineData(60, "off the images", "--existing", "10,0")]
    [InlineData(60, "not a latitude", "--existing", "100,0")]
    [InlineData(60, "no image from 2030", "--test-from", "2030-01-01")]
    [InlineData(60, "no image is from before", "--test-from", "2001-01-01")]
    [InlineData(60, "not one of annealing, genetic", "--optimiser", "1")]
    [InlineData(5, "too few images")]
    public async Task A_study_that_cannot_be_made_is_refused(int images, string cause, params string[] more)
    {
        (
            await Commands.RunAsync([
                "site",
                Lively(images: images).Save(_scratch["sea.nc"]),
                "--count",
                "2",
                "--out",
                _scratch["sites.csv"],
                .. more,
            ])
        ).Refused(cause);

        Assert.False(File.Exists(_scratch["sites.csv"]));
    }

    [Theory]
    [InlineData("'more.nc' must come after 'assess'.", "more.nc")]
    [InlineData("'--sensor-sd' must come after 'assess'.", "--sensor-sd", "0.2")]
    public async Task What_is_typed_before_assess_is_not_ignored(string cause, params string[] early) =>
        (
            await Commands.RunAsync(["site", .. early, "assess", "sea.nc", "--at", "20,60", "--out", _scratch["a.nc"]])
        ).Refused(cause);

    [Fact]
    public async Task The_help_of_assess_asks_for_files_once() =>
        Assert.Contains(
            " site assess <files>... [options]",
            (await Commands.RunAsync("site", "assess", "--help")).Output,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task An_assessment_equals_the_papers_steps_on_the_full_covariance_matrix()
    {
        Archive archive = Lively(noiseSd: 0.04, images: 96);
        string images = archive.Save(_scratch["sea.nc"]);

        JsonElement february = (
            await Commands.RunAsync(
                "site",
                "assess",
                images,
                "--at",
                $"{archive.At(11, 4)}",
                "--window-km",
                "500",
                "--impact-km",
                "40.0303",
                "--out",
                _scratch["a.nc"],
                "--json"
            )
        ).Json.GetProperty("months")[1];

        // The box is nine pixels wide. Table 1 gives MOBY a peak of 0.9668 and 1040 km2 in February.
        double[] numpy = Numbers(
            Tool.Python(
                """
                import sys, netCDF4, numpy as np
                a = np.log10(netCDF4.Dataset(sys.argv[1])['chl'][1::12].filled(np.nan).astype(float)); sea = np.isfinite(a[0]); n = len(a); d = a - a.mean(0)
                near, far = d[..., 1:-1] - d[..., :-2], d[..., 2:] - d[..., :-2]
                noise = (2 * np.nanmean(near**2) - np.nanmean(far**2)) / 2
                c = d[:, sea].T @ d[:, sea] / n; values, vectors = np.linalg.eigh(c)
                clean = vectors * np.maximum(0, values - noise * sea.sum() / n) @ vectors.T
                y, x = np.nonzero(sea); site = np.flatnonzero((x == 11) & (y == 4))[0]
                row = clean[site] / np.sqrt(c[site, site] * c.diagonal()); area = (row > row[site] / np.e).sum() * 4.4478**2
                sd = a[:, sea].std(0, ddof=1); cov = row * sd * sd[site]
                fall = (sd - np.sqrt(sd**2 - cov**2 / (cov[site] + 0.05**2))) / sd.max(); box = (abs(x - 11) <= 4) & (abs(y - 4) <= 4)
                print(sd[site], sd[site] / sd.max(), (fall[box] > fall[site] / np.e).mean() * 100, row[site], row[site] / 0.9668, area / 1040)
                print(*(sd / sd.max()), *fall)
                """,
                images
            )
        );
        Near(
            numpy[..6],
            ((string[])["sd", "uncertainty", "impact_index", "peak", "g", "s"]).Select(name =>
                february.GetProperty(name).GetDouble()
            ),
            2e-3
        );
        Near(
            numpy[6..],
            ((string[])["uncertainty", "impact"])
                .SelectMany(name => Load(_scratch["a.nc"], name).Images[1].Values.Where(float.IsFinite))
                .Wide(),
            1e-4
        );
        Array.ForEach(["a.png", "a-historical.png", "a-uncertainty.png", "a-impact.png"], name =>
            IsPng(_scratch[name])
        );
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(500, false)]
    public void An_area_of_influence_that_fills_its_window_is_called_a_lower_bound(double windowKm, bool isCutShort)
    {
        // The two halves of the sea always move opposite ways.
        Archive archive = Monthly(48, 12, 12, (image, x, _) => double.Exp10((x < 6 ? 0.1 : -0.1) * (image / 12)));

        SiteAssessment assessment = SiteAssessment.Of(
            Scenes.Of(archive),
            new(archive.At(2, 6)) { WindowKm = windowKm }
        );

        Assert.Equal(
            isCutShort
                ? ["in 12 of the months the area of influence fills the 10 km window, so it and s are lower bounds."]
                : [],
            assessment.Warnings()
        );
    }

    [Theory]
    [InlineData("month,peak,area_km2\n1,0.953,\"1,321\"\n")]
    [InlineData("month;peak;area_km2\n1;0,953;1.321\n")]
    [InlineData("month;peak;area_km2\n1;0,953;1 321\n")]
    public void A_references_area_may_have_its_thousands_marked(string table) =>
        Assert.Equal(
            new Footprint(0.953, 1321),
            ReferenceSiteReader.Parse(_scratch.Write("other.csv", table)).Months[0]
        );

    [Fact]
    public void A_site_against_itself_is_the_unit_circle_and_a_month_of_cloud_is_not_rated()
    {
        Archive lively = Lively();
        Archive archive = lively with { Images = [.. lively.Images.Where(image => image.Time.Month != 7)] };
        GeoPoint site = archive.At(4, 8);
        SiteAssessment.Of(Scenes.Of(archive), new(site)).WriteTable(_scratch["other.csv"]);

        foreach (string reference in (string[])[$"{site}", _scratch["other.csv"]])
        {
            MonthRating[] ratings = SiteAssessment
                .Of(Scenes.Of(archive), new(site) { Reference = ReferenceSiteReader.Parse(reference) })
                .Ratings;
            Assert.Equal([1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12], ratings.Select(rating => rating.Month));
            Near(
                Enumerable.Repeat(1.0, 22),
                ratings.SelectMany(rating => (double[])[rating.G!.Value, rating.S!.Value]),
                1e-3
            );
        }
    }
}
