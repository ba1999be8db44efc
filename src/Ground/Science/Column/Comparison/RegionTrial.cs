using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Comparison;

/// <summary>A forecast of log10 chlorophyll, and the standard deviation that it claims for its error, if it claims one.</summary>
internal readonly record struct RegionForecast(double Log10, double? Sd = null);

/// <summary>The column on one day, as <see cref="WaterColumn"/> states.</summary>
/// <param name="Day">The time.</param>
/// <param name="Smoothed">The state, given all the real observations.</param>
/// <param name="Sd">Its standard deviations.</param>
/// <param name="Free">The state with no observations.</param>
internal sealed record Snapshot(double Day, double[] Smoothed, double[] Sd, double[] Free);

/// <summary>By how much, in log10, the free and the assimilating column missed one layer of a profile that neither had seen.</summary>
internal sealed record ProfileMiss(double Free, double Assimilating);

/// <summary>One region's column: tuned and fitted on the training years, then run three ways through the held-out ones.</summary>
internal sealed class RegionTrial
{
    // Until it has a record, a statistical forecast is taken to err like climatology. That belief is worth this many images.
    private const double PriorImages = 12;

    /// <param name="forcing">The region's conditions.</param>
    /// <param name="training">The images to learn from.</param>
    /// <param name="heldOut">The images to forecast.</param>
    /// <param name="statistical">A statistical forecast for each of those, from earlier images of the whole sea.</param>
    /// <param name="soundings">Readings in the water, from the first training image on.</param>
    /// <param name="settings">The user's choices.</param>
    /// <param name="cancel">Stops the work.</param>
    public RegionTrial(
        Forcing forcing,
        RegionObservation[] training,
        RegionObservation[] heldOut,
        double[] statistical,
        IReadOnlyList<Sounding> soundings,
        ColumnSettings settings,
        CancellationToken cancel
    )
    {
        Cycle[] earlier = [.. training.Select(seen => seen.Cycle)],
            later = [.. heldOut.Select(seen => seen.Cycle)],
            profiles = [.. CycleBuilder.Profiles(soundings)];
        double splitDay = (training[^1].Day + heldOut[0].Day) / 2;
        Cycle[] real = CycleBuilder.Join(earlier, later, profiles),
            learning = [.. real.Where(cycle => cycle.Day < splitDay)];
        Fit = ColumnFit.Of(ColumnTuning.Fit(forcing, learning, settings.StepHours, cancel), learning, settings, cancel);

        Dense<double> free = Fit.Column.FreeRun([.. real.Select(cycle => cycle.Day)]);
        Filtered[] filtered = [.. Fit.Run(real, cancel)];
        Free =
        [
            .. later.Select(cycle => new RegionForecast(Log10(free[Array.IndexOf(real, cycle), CycleBuilder.Surface]))),
        ];
        Assimilating = Forecasts(filtered, later, heldOut);

        // A pseudo-observation comes just before its image, so the forecast of that image has it and not the image.
        double[] variances = [.. EarnedVariances(training, heldOut, statistical)];
        IEnumerable<Cycle> pseudo = heldOut.Select(
            (seen, image) => CycleBuilder.Pseudo(seen.Day, statistical[image], variances[image])
        );

        // The filter takes the two forecasts' errors as independent, but both come from the same images. So claim no more than the better of them does.
        Combined =
        [
            .. Forecasts(Fit.Run(CycleBuilder.Join(earlier, pseudo, later, profiles), cancel), later, heldOut)
                .Select(
                    (guess, image) =>
                        guess with
                        {
                            Sd = Math.Max(
                                guess.Sd!.Value,
                                Math.Min(Assimilating[image].Sd!.Value, Math.Sqrt(variances[image]))
                            ),
                        }
                ),
        ];

        Snapshots =
        [
            .. EnsembleSmoother
                .Backwards(filtered, Fit.Learnt.Errors)
                .Select(
                    (step, back) =>
                        new Snapshot(
                            step.Cycle.Day,
                            step.State.Mean,
                            [.. step.State.Mean.Select((_, element) => Math.Sqrt(step.State.Variance(element)))],
                            free[real.Length - 1 - back].ToArray()
                        )
                )
                .DistinctBy(snapshot => snapshot.Day)
                .Reverse(),
        ];
        ProfileMisses =
        [
            .. filtered
                .Index()
                .Where(step => step.Item.Cycle.Day >= splitDay)
                .SelectMany(
                    step => step.Item.Cycle.Observations.Where(seen => seen.Instrument == CycleBuilder.Profile),
                    (step, seen) =>
                        new ProfileMiss(
                            free[step.Index, seen.Element] - seen.Value,
                            step.Item.Forecast.Mean[seen.Element] - seen.Value
                        )
                ),
        ];
    }

    public ColumnFit Fit { get; }

    /// <summary>For each held-out image, the column that is told nothing.</summary>
    public RegionForecast[] Free { get; }

    /// <summary>The column that has assimilated all earlier observations.</summary>
    public RegionForecast[] Assimilating { get; }

    /// <summary>The one that has also assimilated the statistical forecast of the image.</summary>
    public RegionForecast[] Combined { get; }

    public Snapshot[] Snapshots { get; }

    public ProfileMiss[] ProfileMisses { get; }

    private static double Log10(double state) => Math.Log10(WaterColumn.ToConcentration(state));

    /// <summary>Each statistical forecast is trusted as far as the forecasts before it have earned.</summary>
    private static IEnumerable<double> EarnedVariances(
        RegionObservation[] training,
        RegionObservation[] heldOut,
        double[] statistical
    )
    {
        double variance =
                1e-6 + training.Where(seen => seen.IsClear).Average(seen => Math.Pow(seen.Mean - seen.Climatology, 2)),
            images = PriorImages;
        foreach ((RegionObservation seen, double forecast) in heldOut.Zip(statistical))
        {
            yield return variance;
            variance += seen.IsClear ? (Math.Pow(seen.Mean - forecast, 2) - variance) / ++images : 0;
        }
    }

    private RegionForecast[] Forecasts(IEnumerable<Filtered> run, Cycle[] images, RegionObservation[] heldOut) =>
        [
            .. run.Where(step => images.Contains(step.Cycle))
                .Zip(heldOut, (step, seen) =>
                    new RegionForecast(
                        Log10(step.Forecast.Mean[CycleBuilder.Surface]),
                        Math.Sqrt(
                            step.Forecast.Variance(CycleBuilder.Surface)
                                + (
                                    Fit.Learnt.Errors.R[CycleBuilder.Satellite]
                                    / Math.Max(CycleBuilder.LeastCoverage, seen.Coverage)
                                )
                        )
                    )
                ),
        ];
}
