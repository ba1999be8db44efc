using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>A prior's views, in the filter's terms.</summary>
internal sealed class CloudRecord
{
    // How far the expected field may be from the sea where an image saw it, as a share of the residual there. That
    // covers the satellite's own noise and the pack's rounding.
    private const double NoiseShare = 0.15;

    // A view's field is coarse, so this share of the residual's variance is unknown in any one cell even then.
    private const double UnseenShare = 0.1;

    private readonly Prior _prior;
    private readonly int[] _middles = [];
    private readonly byte[] _blockOfCell = [];

    public CloudRecord(Prior prior)
    {
        _prior = prior;
        if (prior.Views.Count > 0)
        {
            List<List<int>> blocks = ViewBlocks.Of(prior.Sea);
            _middles = [.. blocks.Select(block => CellGroups.Middle(prior.Sea, block))];
            _blockOfCell = new byte[prior.Sea.Cells];
            foreach ((int number, List<int> block) in blocks.Index())
            {
                block.ForEach(cell => _blockOfCell[cell] = (byte)number);
            }
        }
    }

    /// <summary>The first view after one time, if there is one, and no later than another.</summary>
    public SatelliteView? Next(DateTimeOffset? after, DateTimeOffset until)
    {
        for (int i = 0; i < _prior.Views.Count; i++)
        {
            SatelliteView view = _prior.Views[i];
            if ((after is null || view.Time > after) && view.Time <= until)
            {
                return view;
            }
        }

        return null;
    }

    /// <summary>
    /// What a view says of a clear block. The expected field includes the image already, so the sea did not depart from
    /// that field. This lessens the doubt there, and blames the sensor for what its readings said otherwise.
    /// </summary>
    public Measurement Sighting(SatelliteView view, int block, double widening)
    {
        int cell = _middles[block];
        Expectation expected = _prior.At(view.Time);
        double noise = NoiseShare * expected.Spread * _prior.Residual.SdLog10.Span[cell] * widening;
        return new(view.Time, cell, expected.Log10(cell), noise, Measurement.Satellite);
    }

    /// <summary>
    /// Roughly the variance of a cell about the expected field, given the nearest view of its block alone.
    /// </summary>
    public double VarianceWithoutReadings(int cell, DateTimeOffset time)
    {
        double days = double.PositiveInfinity;
        for (int i = 0; i < _prior.Views.Count; i++)
        {
            SatelliteView view = _prior.Views[i];
            days = view.IsClear[_blockOfCell[cell]] ? Math.Min(days, Math.Abs((time - view.Time).TotalDays)) : days;
        }

        TimeScales scales = _prior.TimeScales!;
        double variance =
            (Unknown(scales.Fast) + Unknown(scales.Slow)) * Math.Pow(_prior.Residual.SdLog10.Span[cell], 2);
        for (int mode = 0; mode < _prior.Modes.Count; mode++)
        {
            variance += Math.Pow(_prior.Modes[mode].Log10.Span[cell], 2);
        }

        return variance * Math.Pow(_prior.At(time).Spread, 2);

        double Unknown(ResidualLayer layer) =>
            layer.Variance * (1 - ((1 - UnseenShare) * Math.Exp(-2 * days / layer.DecayDays)));
    }
}
