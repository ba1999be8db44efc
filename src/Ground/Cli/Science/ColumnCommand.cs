using System.CommandLine;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Column;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Science;

internal static class ColumnCommand
{
    public static Command Create()
    {
        var usual = new ColumnSettings();
        Option<string> output = Options
            .Parsed("--out", "The folder for the tables and figures.", "folder", path =>
                File.Exists(path) || path.Length == 0 ? throw new InputException($"'{path}' is not a folder.") : path
            )
            .Required();
        Option<DateTimeOffset?> testFrom = Options.Time(
            "--test-from",
            "The start of the held-out images. By default, the last three years or the last third."
        );
        Option<int?> count = Options.Number(
            "--count",
            $"The number of regions to find. By default, {ColumnRequest.DefaultCount}.",
            1,
            EcoRegions.MostRegions
        );
        var regions = new Option<string>("--regions")
        {
            Description = "A grid from chledge regions, in place of --count.",
            HelpName = "file",
        };
        var forcing = new Option<string>("--forcing")
        {
            Description = "A table of mld, par, sst, kz or upwelling, by time or month.",
            HelpName = "file",
        };
        var insitu = new Option<string[]>("--insitu")
        {
            Description = "Profiles from a glider, float, mooring or ship. It may be repeated.",
            HelpName = "file",
        };
        Option<double?> depth = Options.Number(
            "--depth",
            "The depth in metres of in situ readings that have none.",
            0,
            Layers.BottomM
        );
        var daylight = new Option<bool>("--keep-daylight")
        {
            Description = "Keep shallow readings by day: they are bottles, or corrected for quenching.",
        };
        Option<int> members = Options.Number("--members", "The size of the ensemble.", 5, 200, usual.Members);
        Option<double> weight = Options.Number(
            "--static-weight",
            "The static covariance's share in a month's forecast. 0 is plain SEIK.",
            0,
            1,
            usual.StaticWeight
        );
        Option<int> rounds = Options.Number("--em-rounds", "The most rounds of EM.", 0, 200, usual.EmRounds);
        Option<double> step = Options.Number(
            "--step-hours",
            "The time step. Every step is stable, but plankton outgrow one longer than a day.",
            0.25,
            24,
            usual.StepHours
        );
        Option<ulong> seed = Options.Number(
            "--seed",
            "Fixes the regions and the ensemble.",
            0ul,
            uint.MaxValue,
            usual.Seed
        );
        var command = new Command(
            "column",
            "Run an assimilating water column in each region, and compare it with the statistical forecasts."
        )
        {
            output,
            testFrom,
            count,
            regions,
            forcing,
            insitu,
            depth,
            daylight,
            members,
            weight,
            rounds,
            step,
            seed,
        };
        ArchiveOptions files = new(command);
        InSituOptions tables = new(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                if (parsed.GetValue(count) is not null && parsed.GetValue(regions) is not null)
                {
                    throw new InputException("--regions already says how many there are. Leave out --count.");
                }

                var request = new ColumnRequest
                {
                    TestFrom = parsed.GetValue(testFrom),
                    Count = parsed.GetValue(count) ?? ColumnRequest.DefaultCount,
                    GivenRegions = parsed.GetValue(regions) is { } grid
                        ? sea => RegionFiles.ReadGrid(grid, sea, parsed.Log())
                        : null,
                    Forcing = parsed.GetValue(forcing) is { } table
                        ? new(table, TextFile.Read(table), tables.Settings(parsed).Style, parsed.Log())
                        : null,
                    Soundings =
                    [
                        .. (parsed.GetValue(insitu) ?? []).Select(path => new Soundings(
                            path,
                            tables.Read(parsed, path),
                            parsed.GetValue(depth),
                            parsed.GetValue(daylight)
                        )),
                    ],
                    Settings = new()
                    {
                        Members = parsed.GetValue(members),
                        StaticWeight = parsed.GetValue(weight),
                        EmRounds = parsed.GetValue(rounds),
                        StepHours = parsed.GetValue(step),
                        Seed = parsed.GetValue(seed),
                    },
                };
                Archive archive = files.Read(parsed, cancel);
                var study = ColumnStudy.Of(archive, request, parsed.Log(), cancel);
                ColumnFiles.Write(parsed.GetRequiredValue(output), study, archive);
                return Report(study, parsed.GetRequiredValue(output));
            }
        );
    }

    private static (object Data, string Text) Report(ColumnStudy study, string folder)
    {
        RegionObservation[] images = study.HeldOut[0];
        int scored = study.HeldOut.Sum(region => region.Count(seen => seen.IsClear));
        ProfileMiss[] misses = [.. study.Trials.SelectMany(trial => trial.ProfileMisses)];
        var profiles =
            misses.Length == 0
                ? null
                : new
                {
                    Values = misses.Length,
                    FreeRmse = Skill.Rms(misses.Select(miss => miss.Free)),
                    AssimilatingRmse = Skill.Rms(misses.Select(miss => miss.Assimilating)),
                };
        string[] lines =
        [
            $"{CommandResults.Counted(study.Map.Count, "region")}, {DayNumbers.Date(images[0].Day)} to {DayNumbers.Date(images[^1].Day)}: {scored} regional means, each forecast from what came before it.",
            "",
            "model                    rmse  gain %    bias  in 95%  rmse by region",
            .. study.Skills.Select(skill =>
                $"{skill.Model, -22} {skill.Rmse, 6:0.000} {skill.Gain, 7:0.0} {skill.Bias, 7:0.000} {skill.Coverage, 7:0.00}  "
                + string.Join(' ', skill.RegionRmse.Select(rmse => $"{rmse, 5:0.000}"))
            ),
            "",
            .. profiles is null
                ? []
                : (string[])
                    [
                        $"On {profiles.Values} held-out profile values, the free column's rmse is {profiles.FreeRmse:0.000} and the assimilating one's {profiles.AssimilatingRmse:0.000}.",
                    ],
            $"Wrote {ColumnFiles.Names} in {folder}.",
        ];
        var data = new
        {
            Path = folder,
            Images = images.Length,
            Scored = scored,
            Models = study.Skills,
            Profiles = profiles,
            Regions = study.Trials.Select(Describe),
        };
        return (data, string.Join('\n', lines));
    }

    private static object Describe(RegionTrial trial, int region)
    {
        (WaterColumn column, _, ExpectationMaximisation learnt) = trial.Fit;
        return new
        {
            Region = region + 1,
            column.DeepNutrient,
            WinterDepthM = column.Forcing.Given.MixedLayerM is null ? column.Forcing.WinterDepthM : default(double?),
            UpwellingMDay = column.Forcing.Given.UpwellingMDay is null
                ? DayNumbers.Months.Select(month => column.Forcing.UpwellingMDay.At(DayNumbers.MiddleOf(month)))
                : null,
            ModelSd = ColumnErrors.MonthlySd(learnt.Errors, CycleBuilder.Surface),
            SatelliteSd = Math.Sqrt(learnt.Errors.R[CycleBuilder.Satellite]),
            ProfileSd = Math.Sqrt(learnt.Errors.R[CycleBuilder.Profile]),
            learnt.LogLikelihoods,
        };
    }
}
