using System.Text;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Formats.Inspecting;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Formats;

[Collection(nameof(Samples))]
public sealed class MutationTests(Samples samples) : IDisposable
{
    private static readonly Fuzz Refusing = Fuzz.RefusedBy<InputException>() with { Cases = 250 };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("cdf1.nc cdf2_packed.nc cdf5.nc zipped.nc.gz")]
    [InlineData("ragged.nc two_clocks.nc mooring.nc")]
    [InlineData("by_pixel.tif tiles_20240305.tif A2024065.tif")]
    [InlineData("chl_20240305.asc erddap.csv")]
    [InlineData("book.xlsx")]
    public void A_damaged_file_is_read_or_refused(string names) => Refusing.Check(Bytes(names), Inspect);

    /// <summary>PureHDF reserves a block of whatever size a file claims, up to the 2 GB of one array, and is stopped before it fills it.</summary>
    [Fact]
    public void A_damaged_HDF5_file_is_read_or_refused() =>
        (Refusing with { MostBytes = (2L << 30) + Refusing.MostBytes }).Check(
            Bytes("chunked.nc argo.nc swaths/a.nc old_nasa.h5"),
            Inspect
        );

    /// <summary>These are read by our own code alone, so no exception may stand behind a refusal.</summary>
    [Fact]
    public void Damaged_text_is_read_or_refused_with_its_cause() =>
        Refusing.Check(
            [
                Encoding.UTF8.GetBytes(InSituReaderTests.SeaBass),
                Encoding.UTF8.GetBytes(InSituReaderTests.Slocum),
                .. Bytes("sheet.csv"),
            ],
            bytes => InSituReader.FromText("a", TextFile.Decode(bytes, "a"), new())
        );

    [Fact]
    public void Damaged_currents_are_read_or_refused() =>
        Refusing.Check(Bytes("currents_cm.nc"), bytes =>
            CurrentReader.Read(
                _scratch.Write("a", bytes),
                Priors.Sea(3, 3),
                (Priors.Start, Priors.Start.AddDays(28)),
                200,
                NullLogger.Instance
            )
        );

    [Theory]
    [InlineData("cdf1.nc")]
    [InlineData("chunked.nc")]
    [InlineData("tiles_20240305.tif")]
    [InlineData("chl_20240305.asc")]
    public void A_file_that_stops_short_is_never_taken_for_cloud(string name)
    {
        byte[] whole = Bytes(name)[0];

        Assert.Contains(
            "cut short",
            Assert.Throws<InputException>(() => Inspect(whole[..(whole.Length * 9 / 10)])).Message,
            StringComparison.Ordinal
        );
    }

    private byte[][] Bytes(string names) => [.. names.Split(' ').Select(name => File.ReadAllBytes(samples[name]))];

    private void Inspect(byte[] bytes) => Inspection.Of(new([_scratch.Write("a", bytes)]), new(), NullLogger.Instance);
}
