using System.CommandLine;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Calibration;

internal sealed class MergeCommand
{
    private readonly Option<string> _output = ArchiveOptions
        .Output("The corrected images and their uncertainty.")
        .Required();
    private readonly Option<CovarianceSource?> _source = CalibrationOptions.Choice<CovarianceSource>(
        "--covariance",
        "Where the covariance comes from. By default the series, if there are 12 images."
    );
    private readonly Option<CorrelationShape?> _shape = CalibrationOptions.Choice<CorrelationShape>(
        "--shape",
        "The curve to fit to one image's covariance. By default, the best."
    );
    private readonly Option<double?> _sensorSd = CalibrationOptions.SensorSd("it is estimated");
    private readonly Option<bool> _plain = new("--plain")
    {
        Description = "Use the fitted covariance as it is, with no broad bias and no rescaling to the points.",
    };
    private readonly CalibrationOptions _images;
    private readonly MatchOptions _inSitu;

    private MergeCommand(Command command)
    {
        Array.ForEach<Option>([_output, _source, _shape, _sensorSd, _plain], command.Add);
        _images = new(command);
        _inSitu = new(command, MatchRules.Lenient);
    }

    public static Command Create()
    {
        var command = new Command(
            "merge",
            "Correct images with in situ values by the Bayesian merge, and map the uncertainty."
        );
        return command.Runs(new MergeCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_output),
            figure = _images.FigurePath(parsed, path);
        var settings = new MergeSettings
        {
            Source = parsed.GetValue(_source),
            Shape = parsed.GetValue(_shape),
            SensorSd = parsed.GetValue(_sensorSd),
            IsPlain = parsed.GetValue(_plain),
        };
        if (settings is { Source: CovarianceSource.Series, Shape: not null })
        {
            throw new InputException(
                "--shape is for the covariance of one image. Leave it out, or give --covariance image."
            );
        }

        Matchups matchups = _inSitu.Match(parsed, _images.Read(parsed, cancel), cancel);
        MergeResult merged = Merger.Merge(matchups, settings, new Job(parsed.Log(), cancel));
        merged.Write(path);
        OutputFile.WriteBytes(figure, merged.Draw());
        CovarianceSummary covariance = merged.Covariance;
        ImageErrorModel error = merged.Model;
        int count = merged.Correction.Images.Length;
        var diffusion = merged.Fit?.Mean is { } mean
            ? new
            {
                mean.Threshold,
                mean.Time,
                mean.Skewness,
                mean.Kurtosis,
            }
            : null;
        return (
            new
            {
                Path = path,
                Figure = figure,
                Images = count,
                matchups.Scenes.Scale,
                Points = matchups.Counts,
                Covariance = covariance,
                Diffusion = diffusion,
                ErrorModel = error,
            },
            $"{matchups.Counts}\n{covariance}\n{error.Describe(matchups.Scenes.ErrorUnits)}\nWrote {CommandResults.Counted(count, "image")} to {path}, and {figure}."
        );
    }
}
