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
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Science;

internal sealed class ForecastCommand
{
    private static readonly ForecastSettings Usual = new();

    private readonly Option<string> _output = ArchiveOptions
        .Output("The forecasts, with their standard deviations.")
        .Required();
    private readonly Option<DateTimeOffset?> _testFrom = Options.Time(
        "--test-from",
        "Forecast each image from this date on, from earlier images only."
    );
    private readonly Option<int?> _steps = Options.Number(
        "--steps",
        "Images to forecast beyond the archive. By default 1, or none with --test-from.",
        1,
        ForecastSettings.MostSteps
    );
    private readonly Option<ForecastModel?> _model = Options.Choice<ForecastModel>(
        "--model",
        "By default combined: the others, weighted by how they did on earlier images."
    );
    private readonly Option<string> _figure = CalibrationOptions.Named(
        "--figure",
        "A plot of the diagnostics to write.",
        ".png"
    );
    private readonly Option<int> _modes = Options.Number(
        "--modes",
        "The most modes in the Kalman filter. A region's own filter has half as many.",
        1,
        100,
        Usual.Modes
    );
    private readonly Option<int> _order = Options.Number(
        "--noise-order",
        "How many earlier states colour the Kalman filter's noise. 0 makes it white.",
        0,
        5,
        Usual.NoiseOrder
    );
    private readonly Option<int?> _regions = Options.Number(
        "--region-count",
        "The number of regions in the regional and local models. By default 5, or fewer in a small sea.",
        1,
        EcoRegions.MostRegions
    );
    private readonly Option<RegressionKind?> _regression = Options.Choice<RegressionKind>(
        "--regression",
        "The regional models' kind. By default, the one that validates best in each region."
    );
    private readonly Option<string[]> _covariates = new("--covariate")
    {
        Description =
            "A predictor for the regional models: a variable of some grids, or a column of a table of dates. May be repeated.",
        HelpName = "name=path",
        Arity = new(1, CovariateReader.MostCovariates),
    };
    private readonly ArchiveOptions _files;
    private readonly TableOptions _tables;

    private ForecastCommand(Command command)
    {
        Array.ForEach<Option>(
            [_output, _testFrom, _steps, _model, _figure, _modes, _order, _regions, _regression, _covariates],
            command.Add
        );
        _files = new(command);
        _tables = new(command);
    }

    public static Command Create()
    {
        var command = new Command("forecast", "Forecast images from earlier ones, and report how well that works.");
        return command.Runs(new ForecastCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        string[] named = parsed.GetValue(_covariates) ?? [];
        parsed.Protect(named.Select(text => CovariateReader.Split(text).Path));
        ForecastSettings settings = new()
        {
            Model = parsed.GetValue(_model) ?? Usual.Model,
            TestFrom = parsed.GetValue(_testFrom),
            Steps = parsed.GetValue(_steps) ?? (parsed.GetValue(_testFrom) is null ? 1 : 0),
            Modes = parsed.GetValue(_modes),
            NoiseOrder = parsed.GetValue(_order),
            Regions = parsed.GetValue(_regions),
            Regression = parsed.GetValue(_regression),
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

        Archive archive = _files.Read(parsed, cancel);
        var job = new Job(parsed.Log(), cancel);
        settings = settings with
        {
            Covariates = [.. named.Select(text => CovariateReader.Read(text, archive.Grid, _tables.Read(parsed), job))],
        };
        ForecastResult result = Forecaster.Run(archive, settings, job);
        if (result.LosesToPersistence)
        {
            string remedy =
                settings.Model == ForecastModel.Combined
                    ? "Any forecast beyond the archive is therefore persistence."
                    : "Try the default model.";
            job.Log.Warn(
                $"the {settings.Model.Name()} model did worse than persistence on the scored images. {remedy}"
            );
        }

        string path = parsed.GetRequiredValue(_output);
        GridWriter.Write(path, $"Forecast by the {settings.Model.Name()} model", result.Like, result.Layers(), cancel);
        if (parsed.GetValue(_figure) is { } figurePath)
        {
            ForecastFigure.Save(figurePath, result, settings.Model);
        }

        return (ForecastReport.Data(path, settings.Model, result), ForecastReport.Text(path, settings.Model, result));
    }
}
