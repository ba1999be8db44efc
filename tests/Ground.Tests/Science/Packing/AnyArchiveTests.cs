using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Tests.Science.Statistics;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Packing;

public class AnyArchiveTests
{
    [Theory]
    [InlineData(1, 24)]
    [InlineData(8, 10)]
    [InlineData(0, 10)]
    public void However_short_gappy_or_wild_it_gives_a_usable_pack_or_is_refused_for_too_few_images(
        int stepDays,
        int cases
    )
    {
        int packs = 0;
        Seeded.Check(cases, random =>
        {
            var sea = new SyntheticSea(2 + random.Next(9), 2 + random.Next(9), 12 + random.Next(30))
            {
                StepDays = stepDays,
                AnomalySd = random.Next(4) * random.Next(4) * 0.15,
                NoiseSd = random.Next(3) * 0.05,
                Cloud = random.Between(0.001, 0.8),
                IsWater = (row, column) => row + column > 0,
                Seed = (ulong)random.Next(),
            };
            Archive archive = Spoilt(sea.Make().Archive, random);
            DateTimeOffset from = sea.TimeOf(sea.Images).AddDays(random.Next(3) == 0 ? random.Between(0, 900) : 0);
            try
            {
                AssertUsable(
                    Pack.Encode(
                        PriorBuilder.Build(archive, from, Math.Pow(366, random.Between(-0.39, 1)), NullLogger.Instance)
                    )
                );
                packs++;
            }
            catch (InputException refusal) when (refusal.Message.StartsWith("too few images", StringComparison.Ordinal))
            {
                Assert.InRange(
                    archive.Images.Count(image => image.Values.Count(value => value > 0) > archive.Grid.Pixels / 2),
                    0,
                    11
                );
            }
        });

        Assert.InRange(packs, cases / 2, cases);
    }

    [SharedDataFact]
    public async Task A_real_archive_whose_last_weeks_are_under_cloud_gives_a_usable_pack()
    {
        using var scratch = new Scratch();

        Ran ran = await Commands.RunAsync(
            "pack",
            Repository.Data("../cases/pack_fault.nc"),
            "--from",
            "2026-08-03",
            "--days",
            "7",
            "--out",
            scratch["a.chlpack"]
        );

        ran.Succeeded();
        AssertUsable(File.ReadAllBytes(scratch["a.chlpack"]));
    }

    private static void AssertUsable(byte[] pack)
    {
        foreach (Prior prior in new[] { pack, Pack.AsVersion1(pack) }.Select(bytes => Pack.Decode(bytes)))
        {
            var estimator = new Estimator(prior);
            estimator.AssimilateAll([new(prior.ValidFrom, prior.Sea.Centre(0), 1)]);
            Assert.All(estimator.Belief.Map(prior.ValidUntil), estimate =>
            {
                Assert.InRange(estimate.Log10, -6, 6);
                Assert.InRange(estimate.SdLog10, 1e-9, 100);
            });
            Plan plan = Planner.Plan(estimator.Belief, new(prior.Sea.Centre(0), prior.ValidFrom, 20) { Work = 20 });
            Assert.InRange(plan.ExpectedGain, 0, 1);
        }
    }

    /// <summary>
    /// Loses images, clouds over the last ones, and throws in wild pixels, wild images or a sea that never changes.
    /// </summary>
    private static Archive Spoilt(Archive archive, Random random)
    {
        double lost = random.Next(3) == 0 ? 0.3 : 0;
        double wild = random.Next(3) * 0.03;
        int overcastFrom = archive.Images.Count - (random.Next(2) * random.Next(20));
        bool isConstant = random.Next(10) == 0;
        List<Image> images = [];
        foreach ((int index, Image image) in archive.Images.Index().Where(_ => random.NextDouble() >= lost))
        {
            float factor = random.NextDouble() < wild ? 1000 : 1;
            double hidden = index >= overcastFrom ? 0.95 : 0;
            images.Add(
                image with
                {
                    Values = Array.ConvertAll(image.Values, value =>
                        random.NextDouble() < hidden ? float.NaN : Pixel(factor * value)
                    ),
                }
            );
        }

        return archive with
        {
            Images = images,
        };

        float Pixel(float value)
        {
            if (isConstant)
            {
                return 1;
            }

            return random.NextDouble() < wild ? (float)double.Exp10(random.Between(-30, 30)) : value;
        }
    }
}
