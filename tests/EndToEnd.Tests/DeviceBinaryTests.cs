using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests;

public sealed class DeviceBinaryTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_arm64_binary_gives_the_same_field_as_x64_and_as_good_a_route()
    {
        var random = new Random(1);
        Sea sea = Priors.Sea(20, 24, (row, column) => row < 14 || column < 15);
        string pack = _scratch.Write("sea.chlpack", Pack.Encode(Priors.Random(sea, random, modes: 6)));
        string readings = _scratch.Write(
            "readings.csv",
            "time,lat,lon,chl\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 300)
                        .Select(i =>
                            $"{Priors.Start.AddHours(2 * i):s}Z,{sea.Centre(i)},{(i % 50 == 20 ? 90 : 1) * double.Exp10(0.1 * random.Gaussian())}\n"
                        )
                )
        );

        double x64 = Replay(Published.DeviceX64, "x64"),
            arm64 = Replay(Published.DeviceArm64, "arm64");

        Assert.Equal(sea.Cells * 4, Numbers("x64").Length);
        Assert.Equal(Numbers("x64"), Numbers("arm64"), (a, b) => Math.Abs(a - b) <= 2e-5 * Math.Max(1, a));
        Assert.Equal(1, arm64 / x64, 0.05);

        double Replay(string[] device, string name) =>
            device
                .Run(
                    "replay",
                    "--pack",
                    pack,
                    "--readings",
                    readings,
                    "--out",
                    _scratch[name],
                    "--plan-km",
                    "200",
                    "--work",
                    "2000",
                    "--json"
                )
                .Json.GetProperty("plan")
                .GetProperty("expected_gain")
                .GetDouble();

        double[] Numbers(string name) =>
            [
                .. File.ReadLines(_scratch[$"{name}/field.csv"])
                    .Skip(1)
                    .SelectMany(line => line.Split(','))
                    .Select(double.Parse),
            ];
    }

    [Fact]
    public void Each_binary_is_at_most_20_MB() =>
        Assert.All([Published.DeviceX64[^1], Published.DeviceArm64[^1]], path =>
            Assert.InRange(new FileInfo(path).Length, 1, 20_000_000)
        );
}
