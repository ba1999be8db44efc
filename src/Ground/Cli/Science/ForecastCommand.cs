using System.CommandLine;
using ChlEdge.Ground.Cli.Calibration;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Forecasting;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Science;

internal static class ForecastCommand
{
    public static Command Create()
    {
        var usual = new ForecastSettings();
        Option<string> output = ArchiveOptions.Output("The forecasts, with their standard deviations.").Required();
        Option<DateTimeOffset?> testFrom = Options.Time(
            "--test-from",
            "Forecast each image from this date on, from earlier images only."
        );
        Option<int?> steps = Options.Number(
            "--steps",
            "Images to forecast beyond the archive. By default 1, or none with --test-from.",
            1,
            ForecastSettings.MostSteps
        );
        Option<ForecastModel?> model = Options.Choice<ForecastModel>(
            "--model",
            "By default combined: the last four, weighted by how they did on earlier images."
        );
        Option<string> figure = CalibrationOptions.Named("--figure", "A plot of the diagnostics to write.", ".png");
        Option<int> modes = Options.Number(
            "--modes",
            "The most modes in the Kalman filter. A region's own filter has half as many.",
            1,
            100,
            usual.Modes
        );
        Option<int> order = Options.Number(
            "--noise-order",
            "How many earlier states colour the Kalman filter's noise. 0 makes it white.",
            0,
            5,
            usual.NoiseOrder
        );
        Option<int?> regions = Options.Number(
            "--region-count",
            "The number of regions in the regional and local models. By default 5, or fewer in a small sea.",
            1,
            EcoRegions.MostRegions
        );
        Option<RegressionKind?> regression = Options.Choice<RegressionKind>(
            "--regression",
            "The regional models' kind. By default, the one that validates best in each region."
        );
        var covariates = new Option<string[]>("--covariate")
        {
            Description =
                "A predictor for the regional models: a variable of some grids, or a column of a table of dates. May be repeated.",
            HelpName = "name=path",
            Arity = new(1, CovariateReader.MostCovariates),
        };
        var command = new Command("forecast", "Forecast images from earlier ones, and report how well that works.")
        {
            output,
            testFrom,
            steps,
            model,
            figure,
            modes,
            order,
            regions,
            regression,
            covariates,
        };
        var files = new ArchiveOptions(command);
        var tables = new TableOptions(command);
        return command.Runs(
            (parsed, cancel) =>
            {
                string[] named = parsed.GetValue(covariates) ?? [];
                parsed.Protect(named.Select(text => CovariateReader.Split(text).Path));
                ForecastSettings settings = new()
                {
                    Model = parsed.GetValue(model) ?? usual.Model,
                    TestFrom = parsed.GetValue(testFrom),
                    Steps = parsed.GetValue(steps) ?? (parsed.GetValue(testFrom) is null ? 1 : 0),
                    Modes = parsed.GetValue(modes),
                    NoiseOrder = parsed.GetValue(order),
                    Regions = parsed.GetValue(regions),
                    Regression = parsed.GetValue(regression),
                };
                if (
                    !settings.UsesRegions
                    && (named.Length > 0 || settings.Regions is not null || settings.Regression is not null)
                )
                {
                    throw new InputException(
                        $"the {settings.Model.Name()} model has no use for --covariate, --region-count or --regression. Choose regional, local or combined."
                    );
                }

                Archive archive = files.Read(parsed, cancel);
                var job = new Job(parsed.Log(), cancel);
                settings = settings with
                {
                    Covariates =
                    [
                        .. named.Select(text => CovariateReader.Read(text, archive.Grid, tables.Read(parsed), job)),
                    ],
                };
                ForecastResult result = Forecaster.Run(archive, settings, job);
                string path = parsed.GetRequiredValue(output);
                GridWriter.Write(
                    path,
                    $"Forecast by the {settings.Model.Name()} model",
                    result.Like,
                    result.Layers(),
                    cancel
                );
                if (parsed.GetValue(figure) is { } figurePath)
                {
                    ForecastFigure.Save(figurePath, result, settings.Model);
                }

                return (
                    ForecastReport.Data(path, settings.Model, result),
                    ForecastReport.Text(path, settings.Model, result)
                );
            }
        );
    }
}
