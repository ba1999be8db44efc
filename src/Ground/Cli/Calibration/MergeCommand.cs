using System.CommandLine;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class MergeCommand
{
    public static Command Create()
    {
        Option<string> output = ArchiveOptions.Output("The corrected images and their uncertainty.").Required();
        Option<CovarianceSource?> source = CalibrationOptions.Choice<CovarianceSource>(
            "--covariance",
            "Where the covariance comes from. By default the series, if there are 12 images."
        );
        Option<CorrelationShape?> shape = CalibrationOptions.Choice<CorrelationShape>(
            "--shape",
            "The curve to fit to one image's covariance. By default, the best."
        );
        Option<double?> sensorSd = CalibrationOptions.SensorSd("it is estimated");
        var plain = new Option<bool>("--plain")
        {
            Description = "Use the fitted covariance as it is, with no broad bias and no rescaling to the points.",
        };
        var command = new Command(
            "merge",
            "Correct images with in situ values by the Bayesian merge, and map the uncertainty."
        )
        {
            output,
            source,
            shape,
            sensorSd,
            plain,
        };
        var images = new CalibrationOptions(command);
        var inSitu = new MatchOptions(command, MatchRules.Lenient);
        return command.Runs(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(output),
                    figure = images.FigurePath(parsed, path);
                var settings = new MergeSettings
                {
                    Source = parsed.GetValue(source),
                    Shape = parsed.GetValue(shape),
                    SensorSd = parsed.GetValue(sensorSd),
                    IsPlain = parsed.GetValue(plain),
                };
                if (settings is { Source: CovarianceSource.Series, Shape: not null })
                {
                    throw new InputException(
                        "--shape is for the covariance of one image. Leave it out, or give --covariance image."
                    );
                }

                Matchups matchups = inSitu.Match(parsed, images.Read(parsed, cancel), cancel);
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
        );
    }
}
