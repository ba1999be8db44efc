using System.CommandLine;
using ChlEdge.Ground.Cli.Calibration;
using ChlEdge.Ground.Reports.Forecasting;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Ground.Cli.Science;

internal sealed class CovarianceCommand
{
    private readonly Option<string> _figure = CalibrationOptions.Named(
        "--figure",
        "A plot of the empirical and fitted correlations to write.",
        ".png"
    );
    private readonly Option<int> _lags = Options.Number(
        "--lags",
        "The longest time lag, in steps of the archive.",
        1,
        60,
        CovarianceStudy.UsualLags
    );
    private readonly Option<SpatialBlock?> _spatial = Options.Choice<SpatialBlock>(
        "--spatial",
        "The one spatial block to fit. By default, all."
    );
    private readonly Option<TemporalBlock?> _temporal = Options.Choice<TemporalBlock>(
        "--temporal",
        "The one temporal block to fit. By default, all."
    );
    private readonly ArchiveOptions _files;

    private CovarianceCommand(Command command)
    {
        _figure.Aliases.Add("--out");
        Array.ForEach<Option>([_figure, _lags, _spatial, _temporal], command.Add);
        _files = new(command);
    }

    public static Command Create()
    {
        var command = new Command(
            "covariance",
            "Measure how far and how long anomalies are alike, and fit Gneiting's models to that."
        );
        return command.Runs(new CovarianceCommand(command).Run);
    }

    private (object Data, string Text) Run(ParseResult parsed, CancellationToken cancel)
    {
        var series = SeaSeries.From(_files.Read(parsed, cancel));
        var study = CovarianceStudy.Of(
            series,
            parsed.GetValue(_lags),
            parsed.GetValue(_spatial),
            parsed.GetValue(_temporal),
            new(parsed.Log(), cancel)
        );
        if (parsed.GetValue(_figure) is { } path)
        {
            CovarianceFigure.Save(path, study);
        }

        var models = study
            .Fits.Select(fit => new
            {
                fit.Model.Spatial,
                fit.Model.Temporal,
                fit.Parameters,
                fit.Misfit,
                fit.Criterion,
            })
            .ToArray();
        EmpiricalCovariance empirical = study.Empirical;
        return (
            new
            {
                Images = series.Count,
                series.Sea.Cells,
                empirical.StepDays,
                empirical.Variance,
                Chosen = models[0],
                Models = models,
                Empirical = empirical.Points,
            },
            Describe(series, study)
        );
    }

    private static string Describe(SeaSeries series, CovarianceStudy study)
    {
        GneitingFit best = study.Fits[0];
        double stepDays = study.Empirical.StepDays;
        IEnumerable<string> lines =
        [
            $"{series.Count} images of {series.Sea.Cells} sea cells, {stepDays:0.#} days apart. The anomalies have a variance of {study.Empirical.Variance:G3}.",
            $"Chosen: {best.Model.Spatial.Name()} in space, {best.Model.Temporal.Name()} in time.",
            "  " + string.Join(", ", best.Parameters.Select(parameter => $"{parameter.Key} {parameter.Value:0.###}")),
            $"  Correlation is {best.Model.Correlation(10, 0):0.00} at 10 km, {best.Model.Correlation(100, 0):0.00} at 100 km and {best.Model.Correlation(0, stepDays):0.00} from one image to the next.",
            "",
            $"{"spatial", -13}{"temporal", -13}{"misfit", 7}{"criterion", 11}",
            .. study.Fits.Select(fit =>
                $"{fit.Model.Spatial.Name(), -13}{fit.Model.Temporal.Name(), -13}{fit.Misfit, 7:0.0000}{fit.Criterion - best.Criterion, 11:0.0}"
            ),
        ];
        return string.Join('\n', lines);
    }
}
