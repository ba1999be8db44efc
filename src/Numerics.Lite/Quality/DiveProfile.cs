namespace ChlEdge.Numerics.Quality;

/// <summary>One value of a dive, with its depth in metres below the surface.</summary>
public readonly record struct ProfileSample(double DepthM, double Chl);

/// <summary>Reduces a dive to the one value that a satellite would see.</summary>
public static class DiveProfile
{
    // Nearer the surface than this, a glider's sensor sees bubbles and sky.
    private const double ShallowestM = 0.5;

    // A profile that starts deeper than this many optical depths has missed what the satellite sees.
    private const double DeepestStart = 1.5;

    /// <summary>
    /// The mean of the profile weighted by exp(-2 Kd z), the light that goes down to a depth and comes back, with Kd at
    /// 490 nm from the chlorophyll itself. The mean is of concentrations, so zero and negative values take part.
    /// </summary>
    /// <returns>Chlorophyll in mg/m3, or null if no sample is shallow enough.</returns>
    public static double? NearSurfaceChl(ReadOnlySpan<ProfileSample> samples)
    {
        ProfileSample[] layers = MedianPerMetre(samples);
        if (layers.Length == 0)
        {
            return null;
        }

        double sum = 0,
            weight = 1,
            topM = 0;
        for (int i = 0; i < layers.Length; i++)
        {
            // Each layer reaches halfway to the next, the first up to the surface and the last all the way down.
            double bottomM =
                i + 1 < layers.Length ? (layers[i].DepthM + layers[i + 1].DepthM) / 2 : double.PositiveInfinity;
            double passed = weight * Math.Exp(-2 * AttenuationPerM(layers[i].Chl) * (bottomM - topM));
            sum += (weight - passed) * layers[i].Chl;
            weight = passed;
            topM = bottomM;
        }

        return layers[0].DepthM * AttenuationPerM(layers[0].Chl) <= DeepestStart ? sum : null;
    }

    // The open-ocean relation of Morel and others (2007).
    private static double AttenuationPerM(double chl) => 0.0166 + (0.0773 * Math.Pow(Math.Max(chl, 0), 0.6715));

    /// <summary>
    /// A median in each metre drops single spikes, and stops a long wait at one depth from outvoting the rest.
    /// </summary>
    private static ProfileSample[] MedianPerMetre(ReadOnlySpan<ProfileSample> samples) =>
        [
            .. samples
                .ToArray()
                .Where(sample =>
                    sample.DepthM >= ShallowestM && double.IsFinite(sample.DepthM) && double.IsFinite(sample.Chl)
                )
                .GroupBy(sample => Math.Floor(sample.DepthM))
                .OrderBy(metre => metre.Key)
                .Select(metre =>
                {
                    double[] values = [.. metre.Select(sample => sample.Chl).Order()];
                    return new ProfileSample(
                        metre.Average(sample => sample.DepthM),
                        (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2
                    );
                }),
        ];
}
