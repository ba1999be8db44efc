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

internal sealed class ColumnCommand
{
    private static readonly ColumnSettings Usual = new();

    private readonly Option<string> _output = Options
        .Parsed("--out", "The folder for the tables and figures.", "folder", path =>
            File.Exists(path) || path.Length == 0 ? throw new InputException($"'{path}' is not a folder.") : path
        )
        .Required();
    private readonly Option<DateTimeOffset?> _testFrom = Options.Time(
        "--test-from",
        "The start of the held-out images. By default, the last three years or the last third."
    );
    private readonly Option<int?> _count = Options.Number(
        "--count",
        $"The number of regions to find. By default, {ColumnRequest.DefaultCount}.",
        1,
        EcoRegions.MostRegions
    );
    private readonly Option<string> _regions = new("--regions")
    {
        Description = "A grid from chledge regions, in place of --count.",
        HelpName = "file",
    };
    private readonly Option<string> _forcing = new("--forcing")
    {
        Description = "A table of mld, par, sst, kz or upwelling, by time or month.",
        HelpName = "file",
    };
    private readonly Option<string[]> _insitu = new("--insitu")
    {
        Description = "Profiles from a glider, float, mooring or ship. It may be repeated.",
        HelpName = "file",
    };
    private readonly Option<double?> _depth = Options.Number(
        "--depth",
        "The depth in metres of in situ readings that have none.",
        0,
        Layers.BottomM
    );
    private readonly Option<bool> _daylight = new("--keep-daylight")
    {
        Description = "Keep shallow readings by day: they are bottles, or corrected for quenching.",
    };
    private readonly Option<int> _members = Options.Number(
        "--members",
        "The size of the ensemble.",
        5,
        200,
        Usual.Members
    );
    private readonly Option<double> _weight = Options.Number(
        "--static-weight",
        "The static covariance's share in a month's forecast. 0 is plain SEIK.",
        0,
        1,
        Usual.StaticWeight
    );
    private readonly Option<int> _rounds = Options.Number(
        "--em-rounds",
        "The most rounds of EM.",
        0,
        200,
        Usual.EmRounds
    );
    private readonly Option<double> _step = Options.Number(
        "--step-hours",
        "The time step. Every step is stable, but plankton outgrow one longer than a day.",
        0.25,
        24,
        Usual.StepHours
    );
    private readonly Option<ulong> _seed = Options.Number(
        "--seed",
        "Fixes the regions and the ensemble.",
        0ul,
        uint.MaxValue,
        Usual.Seed
    );
    private readonly ArchiveOptions _files;
    private readonly InSituOptions _tables;

    private ColumnCommand(Command command)
    {
        Array.ForEach<Option>(
            [
                _output,
                _testFrom,
                _count,
                _regions,
                _forcing,
                _insitu,
                _depth,
                _daylight,
                _members,
                _weight,
                _rounds,
                _step,
                _seed,
            ],
            command.Add
        );
        _files = new(command);
        _tables = new(command);
    }

    public static Command Create()
    {
        var command = new Command(
            "column",
            "Run an assimilating water column in each region, and compare it with the statistical forecasts."
        );
        return command.Runs(new ColumnCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        if (parsed.GetValue(_count) is not null && parsed.GetValue(_regions) is not null)
        {
            throw new InputException("--regions already says how many there are. Leave out --count.");
        }

        var request = new ColumnRequest
        {
            TestFrom = parsed.GetValue(_testFrom),
            Count = parsed.GetValue(_count) ?? ColumnRequest.DefaultCount,
            GivenRegions = parsed.GetValue(_regions) is { } grid
                ? sea => RegionFiles.ReadGrid(grid, sea, parsed.Log())
                : null,
            Forcing = parsed.GetValue(_forcing) is { } table
                ? new(table, TextFile.Read(table), _tables.Settings(parsed).Style, parsed.Log())
                : null,
            Soundings =
            [
                .. (parsed.GetValue(_insitu) ?? []).Select(path => new Soundings(
                    path,
                    _tables.Read(parsed, path),
                    parsed.GetValue(_depth),
                    parsed.GetValue(_daylight)
                )),
            ],
            Settings = new()
            {
                Members = parsed.GetValue(_members),
                StaticWeight = parsed.GetValue(_weight),
                EmRounds = parsed.GetValue(_rounds),
                StepHours = parsed.GetValue(_step),
                Seed = parsed.GetValue(_seed),
            },
        };
        Archive archive = _files.Read(parsed, cancel);
        var study = ColumnStudy.Of(archive, request, parsed.Log(), cancel);
        ColumnFiles.Write(parsed.GetRequiredValue(_output), study, archive);
        return Report(study, parsed.GetRequiredValue(_output));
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
