using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Cli.Science;

internal static class RegionsCommand
{
    public static Command Create()
    {
        Option<int?> count = Options.Number(
            "--count",
            "The number of regions. By default, --criterion chooses it.",
            1,
            EcoRegions.MostRegions
        );
        Option<ClusterMethod?> method = Options.Choice<ClusterMethod>(
            "--method",
            "K-means, the default, or a Gaussian mixture."
        );
        Option<CountCriterion?> criterion = Options.Choice<CountCriterion>(
            "--criterion",
            $"How to choose a count from 2 to {RegionCount.MostTried}. By default, the elbow."
        );
        Option<ulong> seed = Options.Number("--seed", "Fixes the random starts.", 0ul, uint.MaxValue, 1ul);
        Option<string> output = ArchiveOptions
            .Output("The grid of regions. A map, the cycles and GeoJSON are written beside it.")
            .Required();
        var command = new Command("regions", "Divide a sea into regions that behave alike.")
        {
            count,
            method,
            criterion,
            seed,
            output,
        };
        var files = new ArchiveOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                var settings = new RegionSettings(
                    parsed.GetValue(count),
                    parsed.GetValue(method) ?? ClusterMethod.KMeans,
                    parsed.GetValue(criterion) ?? CountCriterion.Elbow,
                    parsed.GetValue(seed)
                );
                Archive archive = files.Read(parsed, cancel);
                var study = RegionStudy.Of(archive, settings, new(parsed.Log(), cancel));
                return Report(
                    study,
                    settings,
                    archive.Quantity,
                    RegionFiles.Write(parsed.GetRequiredValue(output), study, archive, parsed.Log())
                );
            }
        );
    }

    private static (object Data, string Text) Report(
        RegionStudy study,
        RegionSettings settings,
        Quantity quantity,
        List<string> files
    )
    {
        var regions = study
            .Cycles.Select(
                (cycle, region) =>
                    new
                    {
                        Region = region + 1,
                        Cells = study.Map.Sizes[region],
                        AreaKm2 = study.Map.AreaKm2(region),
                        Mean = quantity.Natural(cycle.Average(month => month.Mean)),
                        PeakMonth = cycle.MaxBy(month => month.Mean)!.Month,
                        Overlap = study.Stability?.Jaccard[region],
                    }
            )
            .ToArray();
        CountCriterion? criterion = settings.Count is null ? settings.Criterion : null;
        string[] lines =
        [
            $"{CommandResults.Counted(study.Map.Count, "region")}{(criterion is null ? "" : $", chosen by the {$"{criterion}".ToLowerInvariant()},")} {(study.Map.Count == 1 ? "explains" : "explain")} {100 * study.Fit.Explained:0}% of the variance between cells.",
            study.Stability is { } stability
                ? $"Stability: {stability.AdjustedRand:0.00} (adjusted Rand index against {RegionStability.Resamples} resamples of the years; 1 is the same map)."
                : "There are too few images to measure their stability.",
            "",
            $"region   cells   area km2      mean  peak       overlap",
            .. regions.Select(row =>
                $"{row.Region, 6} {row.Cells, 7} {row.AreaKm2, 10:0} {row.Mean, 9:G3}  {DayNumbers.NameOf(row.PeakMonth), -10} {row.Overlap, 7:0.00}"
            ),
            "",
            $"Wrote {string.Join(", ", files.Take(4))} and a GeoJSON file for each region.",
        ];
        return (
            new
            {
                study.Map.Count,
                Criterion = criterion,
                study.Fit.Explained,
                study.Fit.Silhouette,
                Stability = study.Stability?.AdjustedRand,
                Regions = regions,
                study.Tried,
                Files = files,
            },
            string.Join('\n', lines)
        );
    }
}
