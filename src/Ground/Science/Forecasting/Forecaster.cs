using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>Walks forward through an archive, refitting the models now and then, and forecasts each image from earlier ones only.</summary>
internal sealed class Forecaster
{
    /// <summary>The combined forecast's members. Those with more to fit start with a smaller share, and must earn the rest.</summary>
    private static readonly (ForecastModel Model, double Share)[] ForComposites =
    [
        (ForecastModel.Regression, 0.6),
        (ForecastModel.Kalman, 0.25),
        (ForecastModel.Regional, 0.05),
        (ForecastModel.Local, 0.1),
        (ForecastModel.Persistence, 0.005),
    ];

    private static readonly (ForecastModel Model, double Share)[] ForDailyImages =
    [
        (ForecastModel.Recent, 0.9),
        (ForecastModel.Regression, 0.04),
        (ForecastModel.Kalman, 0.02),
        (ForecastModel.Regional, 0.01),
        (ForecastModel.Local, 0.01),
        (ForecastModel.Persistence, 0.02),
    ];

    private readonly ForecastModel[] _members;
    private readonly ForecastSchedule _schedule;
    private readonly ForecastSettings _settings;
    private readonly Job _job;
    private readonly ForecastCombination? _combination;
    private readonly IntervalScale _intervals;
    private readonly BloomTally _blooms = new();
    private readonly SortedDictionary<ForecastModel, double[]> _squares = [];
    private readonly Dictionary<ForecastModel, SeaSeries> _models = [];

    // A row for each image from the first that is scored.
    private readonly Dense<float> _mean;
    private readonly Dense<float> _sd;
    private bool _isScoreComplete;

    private Forecaster(ForecastSchedule schedule, ForecastSettings settings, Job job)
    {
        _schedule = schedule;
        _settings = settings;
        _job = job;
        _intervals = new(schedule.IsDaily ? IntervalScale.DailyGain : IntervalScale.CompositeGain);
        (ForecastModel Model, double Share)[] combinable = schedule.IsDaily ? ForDailyImages : ForComposites;
        bool isCombined = settings.Model == ForecastModel.Combined;
        _members = isCombined ? [.. combinable.Select(member => member.Model)] : [settings.Model];
        _combination = isCombined ? new([.. combinable.Select(member => member.Share)]) : null;
        _mean = new(Series.Count - schedule.FirstScored, Series.Sea.Cells);
        _sd = new(Series.Count - schedule.FirstScored, Series.Sea.Cells);
    }

    private SeaSeries Series => _schedule.Series;

    public static ForecastResult Run(Archive archive, ForecastSettings settings, Job job) =>
        new Forecaster(ForecastSchedule.Of(archive, settings), settings, job).Run();

    private ForecastResult Run()
    {
        FittedModels? origin = null;
        ForecastSpread? spread = null;
        foreach ((int index, (int training, int end)) in _schedule.Periods.Index())
        {
            _job.Round = $"fit {index + 1} of {_schedule.Periods.Count}";
            origin = new(
                Series.Slice(..end),
                training,
                Math.Min(end, _schedule.Known),
                origin,
                _members,
                _settings,
                _job
            );
            if (training == _schedule.FirstWritten && origin.Regions is not null)
            {
                CovariateCheck.Run(_settings.Covariates, origin.History, origin.Regions.Map, _job);
            }

            spread = Forecast(origin);
        }

        _job.Round = null;
        int first = _schedule.FirstScored,
            written = _schedule.FirstWritten - first,
            scored = _schedule.Known - first;
        SeaSeries mean = Series.Slice(first..) with { Values = _mean },
            observed = Series.Slice(first.._schedule.Known);
        var diagnostics = ForecastDiagnostics.Of(
            observed,
            new(mean.Slice(..scored), _sd.Window(0, 0, scored, _sd.Columns))
        );
        return new(
            new(mean.Slice(written..), _sd.Window(written, 0, _sd.Rows - written, _sd.Columns)),
            _schedule.Written,
            observed,
            Scores(origin!, observed),
            diagnostics,
            origin!,
            spread!
        )
        {
            Weights = Weights(),
            LosesToPersistence = LosesToPersistence,
            Models = _models,
            Blooms = _settings.UsesRegions ? _blooms : null,
        };
    }

    /// <summary>Whether the scored images, once all are in, show persistence doing better than the chosen model.</summary>
    private bool LosesToPersistence =>
        _isScoreComplete && _squares[_settings.Model].Sum() > _squares[ForecastModel.Persistence].Sum();

    /// <summary>Beyond the archive, a combination that has lost its own test gives way to persistence.</summary>
    private float[] Weights() =>
        _combination switch
        {
            null => [1],
            _ when LosesToPersistence => [.. _members.Select(member => member == ForecastModel.Persistence ? 1f : 0)],
            _ => _combination.Weights(),
        };

    /// <summary>Forecasts the images after an origin. Those before the scored ones serve only to weigh the models and size the intervals.</summary>
    private ForecastSpread Forecast(FittedModels origin)
    {
        AnomalyHistory history = origin.History;
        bool isScored = history.Training >= _schedule.FirstScored;
        var expected = new Dense<float>(history.Known, history.Cells);
        float[] weights = Weights();
        var spread = new ForecastSpread(
            origin.Errors(weights),
            history.Anomalies.Slice(..history.Training),
            origin.Correlation
        );
        Parallel.For(0, isScored ? history.Training : 0, image =>
            origin.Expected(image, weights).CopyTo(expected[image])
        );
        if (_members[0] == ForecastModel.Recent)
        {
            // It had seen no training image when it forecast it, so the new spread already holds all that was learnt.
            _intervals.Reset();
        }

        int[] strides = history.Strides();
        for (int image = history.Training; image < history.Count; image++)
        {
            float[] anomaly = origin.Expected(image, Weights());
            float[] sd = spread.At(Series.Days[image], LeadSteps(image, strides), _intervals.Factor);
            if (isScored)
            {
                TensorPrimitives.Add(
                    origin.Cycle.At(Series.Days[image]),
                    anomaly,
                    _mean[image - _schedule.FirstScored]
                );
                sd.CopyTo(_sd[image - _schedule.FirstScored]);
            }

            if (image < history.Known)
            {
                anomaly.CopyTo(expected[image]);
                _combination?.Learn(origin.MembersAt(image), history.Anomalies.Values[image]);
                _intervals.Learn(anomaly, sd, history.Anomalies.Values[image]);
            }
        }

        if (isScored && history.Training < history.Known)
        {
            Score(origin, expected);
            _isScoreComplete = history.Known == _schedule.Known;
        }

        return spread;
    }

    /// <summary>The steps since the last image that showed anything.</summary>
    private int LeadSteps(int image, int[] strides)
    {
        int steps = strides[image];
        for (int earlier = image - 1; earlier > 0 && Series.Coverage(earlier) == 0; earlier--)
        {
            steps += strides[earlier];
        }

        return steps;
    }

    private void Score(FittedModels origin, Dense<float> expected)
    {
        AnomalyHistory history = origin.History;
        float[] error = new float[history.Cells];
        foreach (
            (ForecastModel model, Dense<float> forecasts) in origin.Forecasts.Append(new(_settings.Model, expected))
        )
        {
            _squares.TryAdd(model, new double[_schedule.Known - _schedule.FirstScored]);
            for (int image = history.Training; image < history.Known; image++)
            {
                TensorPrimitives.Subtract(history.Anomalies.Values[image], forecasts[image], error);
                _squares[model][image - _schedule.FirstScored] = GapKernels.SumOfSquares(error);
            }

            if (_settings.KeepsModels)
            {
                Keep(model, origin, forecasts);
            }
        }

        if (origin.Regions is not null)
        {
            _blooms.Add(origin, expected);
        }
    }

    private void Keep(ForecastModel model, FittedModels origin, Dense<float> anomalies)
    {
        SeaSeries scored = Series.Slice(_schedule.FirstScored.._schedule.Known);
        SeaSeries kept = _models[model] = _models.GetValueOrDefault(model)
            ?? scored with
            {
                Values = new(scored.Count, scored.Sea.Cells),
            };
        for (int image = origin.History.Training; image < origin.History.Known; image++)
        {
            TensorPrimitives.Add(
                origin.Cycle.At(Series.Days[image]),
                anomalies[image],
                kept.Values[image - _schedule.FirstScored]
            );
        }
    }

    private ModelScore[] Scores(FittedModels origin, SeaSeries observed)
    {
        double[] seen =
        [
            .. Enumerable.Range(0, observed.Count).Select(image => (double)GapKernels.Seen(observed.Values[image])),
        ];
        var weights = origin
            .Members.Zip(Weights())
            .Where(_ => _combination is not null)
            .ToDictionary(member => member.First, member => (double?)member.Second);
        double seasonal = _squares[ForecastModel.Seasonal].Sum();
        return seen.Sum() == 0
            ? []
            :
            [
                .. _squares.Select(model => new ModelScore(
                    model.Key,
                    Math.Sqrt(model.Value.Sum() / seen.Sum()),
                    seasonal > 0 ? 100 * (1 - Math.Sqrt(model.Value.Sum() / seasonal)) : 0,
                    weights.GetValueOrDefault(model.Key),
                    [
                        .. model.Value.Zip(seen, (squares, count) =>
                            count > 0 ? Math.Sqrt(squares / count) : (double?)null
                        ),
                    ]
                )),
            ];
    }
}
