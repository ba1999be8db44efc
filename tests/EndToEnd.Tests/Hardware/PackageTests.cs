namespace ChlEdge.EndToEnd.Tests.Hardware;

/// <summary>dpkg installs into a scratch root, so nothing on this machine changes.</summary>
public sealed class PackageTests
{
    private static readonly string Version = typeof(Ground.Program).Assembly.GetName().Version!.ToString(3);

    [Theory]
    [InlineData("amd64")]
    [InlineData("arm64")]
    public async Task The_package_installs_passes_its_self_test_and_keeps_configuration_and_data_through_an_upgrade(
        string architecture
    )
    {
        await using Bench bench = await Bench.StartAsync(architecture == "arm64" ? "arm64" : "x64");
        UnattendedTests.Logger(bench);
        string root = bench.Files["root"];
        string package = Repository.At($"artifacts/chledge-device_{Version}_{architecture}.deb");
        Directory.CreateDirectory($"{root}/var/lib/dpkg");

        Dpkg(root, "--install", package);

        string[] user = File.ReadLines($"{root}/etc/passwd")
            .Single(line => line.StartsWith("chledge:", StringComparison.Ordinal))
            .Split(':');
        Assert.NotEqual("0", user[2]);
        Assert.Equal(
            ["dialout", "gpio", "i2c"],
            File.ReadLines($"{root}/etc/group")
                .Where(line => line.EndsWith(":chledge", StringComparison.Ordinal))
                .Select(line => line.Split(':')[0])
                .Order()
        );
        Assert.NotNull(
            new FileInfo($"{root}/etc/systemd/system/multi-user.target.wants/chledge-device.service").LinkTarget
        );
        string[] installed =
        [
            .. architecture == "arm64" ? Published.DeviceArm64[..^1] : [],
            $"{root}/usr/bin/chledge-device",
        ];
        Ran selfTest = await bench
            .Keep(new RunningDevice(installed, "selftest", "--config", bench.Files["device.toml"]))
            .EndAsync();
        Assert.Equal(
            7,
            selfTest.Succeeded().Output.Split('\n').Count(line => line.StartsWith("ok ", StringComparison.Ordinal))
        );

        string[] kept =
        [
            $"{root}/etc/chledge/device.toml",
            $"{root}/etc/chledge/device.key",
            $"{root}/var/lib/chledge/device.db",
        ];
        Array.ForEach(kept, path => File.WriteAllText(path, path));
        Dpkg(root, "--install", Newer(bench, package));
        Assert.Contains("Version: 99", File.ReadAllText($"{root}/var/lib/dpkg/status"), StringComparison.Ordinal);
        Assert.Equal(kept, kept.Select(File.ReadAllText));

        Dpkg(root, "--purge", $"chledge-device:{architecture}");
        Assert.False(File.Exists($"{root}/usr/lib/chledge-device/chledge-device"));
        Assert.Equal(kept, kept.Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("chledge-device.service")]
    [InlineData("chledge-device-once.service")]
    public void Systemd_finds_no_fault_in_a_unit(string name)
    {
        using var scratch = new Scratch();
        string unit = File.ReadAllText(Repository.At($"hardware/systemd/{name}"));

        Ran verified = Tool.Run(
            "systemd-analyze",
            "verify",
            "--man=no",
            scratch.Write(name, unit.Replace("/usr/bin/chledge-device", "/bin/true", StringComparison.Ordinal))
        );

        Assert.DoesNotContain(name, verified.Succeeded().Error, StringComparison.Ordinal);
        Assert.Contains("\nUser=chledge\n", unit, StringComparison.Ordinal);
    }

    private static void Dpkg(string root, params string[] arguments) =>
        Tool.Run(
                "fakeroot",
                [
                    "env",
                    "PATH=/usr/sbin:/usr/bin:/sbin:/bin",
                    "dpkg",
                    $"--root={root}",
                    "--log=/dev/null",
                    "--force-script-chrootless",
                    "--force-depends",
                    "--force-architecture",
                    .. arguments,
                ]
            )
            .Succeeded();

    private static string Newer(Bench bench, string package)
    {
        Tool.Run(
                "sh",
                "-ec",
                "dpkg-deb -R \"$1\" \"$2\"; sed -i 's/^Version:.*/Version: 99/' \"$2/DEBIAN/control\"; dpkg-deb -Znone -b \"$2\" \"$2.deb\"",
                "sh",
                package,
                bench.Files["newer"]
            )
            .Succeeded();
        return bench.Files["newer.deb"];
    }
}
