using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>
/// A nutrient, phytoplankton, zooplankton and detritus model in one dimension. The filter sees it as logarithms, which keep
/// it positive, and two more numbers: the logs of factors on the upwelling and on the mixed layer's depth. The forcing is what
/// a column knows least well, and those give an anomaly a cause and a memory.
/// </summary>
/// <param name="Forcing">Light, mixing and temperature.</param>
/// <param name="DeepNutrient">See <see cref="ColumnStates"/>.</param>
/// <param name="StepHours">The longest time step.</param>
internal sealed record WaterColumn(
    Forcing Forcing,
    double DeepNutrient,
    double StepHours = WaterColumn.DefaultStepHours
) : IDynamics
{
    public const double DefaultStepHours = 6;
    public const int SpinUpYears = 4;
    public const int UpwellingElement = Layers.Elements;
    public const int MixedLayerElement = Layers.Elements + 1;
    public const int StateSize = Layers.Elements + 2;

    private const double AnomalyMemoryDays = 60;

    // Added before the logarithm, or the dark depths, where values near zero differ a thousandfold, would rule the filter.
    private const double Offset = 0.01;

    // Whatever the filter proposes is kept within what seas have been seen to hold.
    private const double Least = 1e-5;
    private const double Most = 200;
    private const double MostLogFactor = 2;

    public static double ToState(double concentration) => Math.Log10(Math.Max(0, concentration) + Offset);

    public static double ToConcentration(double state) => Math.Clamp(double.Exp10(state) - Offset, Least, Most);

    /// <summary>Runs columns forward. Nothing enters or leaves them.</summary>
    public void Run(ColumnStates stocks, double fromDay, double toDay)
    {
        int steps = (int)Math.Ceiling((toDay - fromDay) * 24 / StepHours);
        double days = (toDay - fromDay) / steps;
        for (int step = 0; step < steps; step++)
        {
            Conditions now = Forcing.At(fromDay + ((step + 0.5) * days));
            Biology.Step(stocks, now, days);
            Transport.Step(stocks, now, days);
        }
    }

    /// <summary>The state on each of some days, a row each, after a spin-up and with no observations.</summary>
    public Dense<double> FreeRun(IReadOnlyList<double> days)
    {
        var stocks = new ColumnStates(DeepNutrient);
        var states = new Dense<double>(days.Count, StateSize);
        for (int row = 0; row < days.Count; row++)
        {
            Run(stocks, row == 0 ? days[0] - (SpinUpYears * SeaSeries.DaysPerYear) : days[row - 1], days[row]);
            Read(stocks, 0, states[row]);
        }

        return states;
    }

    public void Advance(Dense<double> members, double fromDay, double toDay)
    {
        var stocks = new ColumnStates([.. Enumerable.Repeat(DeepNutrient, members.Rows)]);
        double halfFaded = Math.Exp((fromDay - toDay) / (2 * AnomalyMemoryDays));
        for (int member = 0; member < members.Rows; member++)
        {
            Write(members[member], stocks, member);
            stocks.UpwellingFactors[member] = Factor(members[member, UpwellingElement]);
            stocks.MixedLayerFactors[member] = Factor(members[member, MixedLayerElement]);
        }

        Run(stocks, fromDay, toDay);
        for (int member = 0; member < members.Rows; member++)
        {
            Read(stocks, member, members[member]);
            members[member, UpwellingElement] *= halfFaded * halfFaded;
            members[member, MixedLayerElement] *= halfFaded * halfFaded;
        }

        double Factor(double log10) => double.Exp10(Math.Clamp(log10 * halfFaded, -MostLogFactor, MostLogFactor));
    }

    private static void Read(ColumnStates stocks, int column, Span<double> state)
    {
        for (int element = 0; element < Layers.Elements; element++)
        {
            state[element] = ToState(stocks[element, column]);
        }
    }

    /// <summary>An analysis may move nitrogen but not make it, so the state is scaled to hold what the column held before.</summary>
    private static void Write(ReadOnlySpan<double> state, ColumnStates stocks, int column)
    {
        double nitrogen = stocks.Nitrogen(column);
        for (int element = 0; element < Layers.Elements; element++)
        {
            stocks[element, column] = ToConcentration(state[element]);
        }

        double scale = nitrogen / stocks.Nitrogen(column);
        for (int element = 0; element < Layers.Elements; element++)
        {
            stocks[element, column] *= scale;
        }

        for (int layer = 0; layer < Layers.Count; layer++)
        {
            double plants = stocks[Pool.Phytoplankton.In(layer), column];
            ref double pigment = ref stocks[Pool.Chlorophyll.In(layer), column];
            pigment = Math.Clamp(pigment, plants * Biology.LeastRatio / 2, plants * Biology.MostRatio * 2);
        }
    }
}
