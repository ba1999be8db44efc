using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Ports;
using Iot.Device.Ads1115;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Fluorometers.Cyclops;

/// <summary>A Turner Cyclops-7 or 7F, read through an ADS1115 at the highest gain that does not clip.</summary>
internal sealed class CyclopsFluorometer(CyclopsSettings settings, Board board, ILogger log) : IFluorometer
{
    // Ten times the lower limit is well under the upper, so the gain does not hunt.
    private const double LowVolts = 0.35;
    private const double HighVolts = 4.5;
    private const double CeilingVolts = 4.9;
    private const int HighestRange = 2;

    private static readonly TimeSpan SampleEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);
    private static readonly InputMultiplexer[] Inputs =
    [
        InputMultiplexer.AIN0,
        InputMultiplexer.AIN1,
        InputMultiplexer.AIN2,
        InputMultiplexer.AIN3,
    ];
    private static readonly int[] Gains = [1, 10, 100];

    private readonly PartHealth _health = new("fluorometer", log);

    // Water changes slowly, so each sample starts at the gain of the last.
    private int _range;

    public string? Problem => _health.Problem;

    public string Hint => "It needs time to warm up and to find its gain.";

    public TimeSpan Patience => settings.Power.WarmUp + ((HighestRange + 1) * settings.Settle) + RetryAfter;

    public async Task StreamAsync(Action<ChlSample> take, CancellationToken stop)
    {
        do
        {
            try
            {
                await MeasureAsync(take, stop);
            }
            catch (IOException error)
            {
                _health.Fail(error.Message);
            }
        } while (await StoppableWait.PauseAsync(RetryAfter, stop));

        try
        {
            board.Set(settings.Power.Pin, false);
            Select(0);
        }
        catch (IOException error)
        {
            _health.Fail(error.Message);
        }
    }

    private async Task MeasureAsync(Action<ChlSample> take, CancellationToken stop)
    {
        board.Set(settings.Power.Pin, true);
        Select(_range);
        TimeSpan wait = _range > 0 && settings.Settle > settings.Power.WarmUp ? settings.Settle : settings.Power.WarmUp;
        while (await StoppableWait.PauseAsync(wait, stop))
        {
            double volts = settings.Divider * ReadVolts();
            _health.Recover();
            int step = volts switch
            {
                < LowVolts => 1,
                > HighVolts => -1,
                _ => 0,
            };
            int better = settings.GainPins is null ? 0 : Math.Clamp(_range + step, 0, HighestRange);
            if (better == _range)
            {
                take(
                    new(
                        settings.ChlPerVolt[_range] * (volts - settings.BlankVolts[_range]),
                        volts,
                        Saturated: volts >= CeilingVolts,
                        Gains[_range]
                    )
                );
                wait = SampleEvery;
            }
            else
            {
                Select(_range = better);
                wait = settings.Settle;
            }
        }
    }

    private double ReadVolts() => board.WithChip("ADS1115", settings.Address, chip =>
        {
            using var converter = new Ads1115(
                chip,
                Inputs[settings.Channel],
                MeasuringRange.FS4096,
                DataRate.SPS128,
                DeviceMode.PowerDown
            );
            return converter.ReadRaw() * 4.096 / 32768;
        });

    /// <summary>Both lines are let go before one is grounded, since the two must never be grounded together.</summary>
    private void Select(int range)
    {
        if (settings.GainPins is (int x10, int x100))
        {
            board.Set(x10, false);
            board.Set(x100, false);
            board.Set(
                range switch
                {
                    1 => x10,
                    2 => x100,
                    _ => null,
                },
                true
            );
        }
    }
}
