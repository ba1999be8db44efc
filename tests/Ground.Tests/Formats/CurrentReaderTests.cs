using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Formats;

/// <summary>
/// The sample flows east at 0.2 (lon - 60), plus 0 and 0.1 on the two days in the period. It flows north at -0.1 (lat - 20),
/// plus 0.4 in the top 50 m and nothing from there to 200 m. East of 61 E is land.
/// </summary>
[Collection(nameof(Samples))]
public sealed class CurrentReaderTests(Samples samples)
{
    private static readonly (DateTimeOffset, DateTimeOffset) March = (Priors.Start, Priors.Start.AddDays(28));

    [Theory]
    [InlineData("currents.nc", 200, 0.1)]
    [InlineData("currents_cm.nc", 100, 0.2)]
    [InlineData("currents.nc", 0, 0.4)]
    public void A_current_is_the_mean_over_the_dive_and_the_period(string name, double depthM, double fromShear)
    {
        Sea sea = Priors.Sea(20, 20);
        CurrentField field = CurrentReader.Read(samples[name], sea, March, depthM, NullLogger.Instance);

        Assert.All(Enumerable.Range(0, sea.Cells), cell =>
        {
            Assert.Equal(0.05 + (0.2 * (sea.Centre(cell).Lon - 60)), field.EastMps.Span[cell], 1e-5);
            Assert.Equal(fromShear - (0.1 * (sea.Centre(cell).Lat - 20)), field.NorthMps.Span[cell], 1e-5);
        });
    }

    [Fact]
    public void Cells_beyond_the_model_and_days_beyond_its_end_are_reported()
    {
        RecordedLog notes = new();
        Sea sea = Priors.Sea(2, 70);
        CurrentField field = CurrentReader.Read(
            samples["currents.nc"],
            sea,
            (Priors.Start.AddYears(1), Priors.Start.AddYears(2)),
            200,
            notes
        );

        Assert.Equal(
            (2.2, 0),
            (Math.Round(field.EastMps.Span[sea.CellAt(new GeoPoint(20, 61.2))], 4), field.EastMps.Span[^1])
        );
        Assert.Contains(notes, note => note.Contains("those of 2025-04-30", StringComparison.Ordinal));
        Assert.Contains(notes, note => note.Contains("taken as still", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("currents_wrong.nc", "units right")]
    [InlineData("cdf1.nc", "eastward_sea_water_velocity")]
    [InlineData("sheet.csv", "not NetCDF")]
    public void What_holds_no_plausible_current_is_refused(string name, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    CurrentReader.Read(samples[name], Priors.Sea(20, 20), March, 200, NullLogger.Instance)
                )
                .Message,
            StringComparison.Ordinal
        );

    [SharedDataFact]
    public async Task A_pack_carries_the_currents()
    {
        string path = samples["currents.chlpack"];
        (
            await Commands.RunAsync(
                "pack",
                Repository.Data("oman/*.202[34]*"),
                "--box",
                "58,24,59,25",
                "--from",
                "2025-03-01",
                "--currents",
                samples["currents.nc"],
                "--out",
                path
            )
        ).Succeeded();

        Prior prior = Pack.Load(path).Prior;
        int cell = prior.Sea.CellAt(new GeoPoint(24.5, 58.5));
        Assert.Equal(-0.25, prior.Currents!.EastMps.Span[cell], 0.03);
        Assert.Equal(-0.35, prior.Currents.NorthMps.Span[cell], 0.03);
    }
}
