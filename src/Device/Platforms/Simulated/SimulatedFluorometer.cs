using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Device.Platforms.Simulated;

/// <summary>A sensor and its faults.</summary>
/// <param name="NoiseSdLog10">The scatter of its readings.</param>
/// <param name="Gain">What it reads, divided by the truth.</param>
/// <param name="SpikeChance">The share of readings that a bubble or an animal multiplies by 5 to 50.</param>
/// <param name="Quenching">The share of fluorescence that an overhead sun takes away.</param>
internal sealed record SimulatedFluorometer(
    double NoiseSdLog10 = 0.05,
    double Gain = 1,
    double SpikeChance = 0,
    double Quenching = 0
)
{
    public Reading Read(IOcean ocean, GeoPoint place, DateTimeOffset time, SplitMix random)
    {
        // Every draw is made every time, so that sensors with and without a fault share their noise.
        double noise = random.NextGaussian();
        double chance = random.NextDouble();
        double size = random.NextDouble();
        double spike = chance < SpikeChance ? 5 * double.Exp10(size) : 1,
            light = 1 - (Quenching * Sun.Daylight(time, place));
        return new(
            time,
            place,
            Gain * spike * light * double.Exp10(ocean.Log10Chl(place, time) + (NoiseSdLog10 * noise))
        );
    }
}
