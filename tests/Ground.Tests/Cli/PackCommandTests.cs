using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Tests.Cli;

public sealed class PackCommandTests : IDisposable
{
    private const string Gulf = "57,23.3,59.5,25.5";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SharedDataFact]
    public async Task A_folder_of_MODIS_images_makes_a_small_pack_of_the_sea_that_numpy_finds()
    {
        Ran ran = await Commands.RunAsync(
            "pack",
            Repository.Data("oman"),
            "--box",
            Gulf,
            "--from",
            "2025-03-01",
            "--days",
            "28",
            "--out",
            _scratch["a.chlpack"],
            "--json"
        );

        byte[] pack = File.ReadAllBytes(_scratch["a.chlpack"]);
        Prior prior = Pack.Decode(pack);
        Assert.Equal(pack.Length, ran.Json.GetProperty("bytes").GetInt32());
        Assert.InRange(pack.Length, 500, 6000);
        Assert.Equal(2754, prior.Sea.Cells);
        Assert.True(prior.Sea.CellAt(new Numerics.Geography.GeoPoint(24.5, 58.5)) >= 0);
        Assert.Equal(-1, prior.Sea.CellAt(new Numerics.Geography.GeoPoint(23.4, 57.5)));
        Assert.DoesNotContain("warning", ran.Error, StringComparison.Ordinal);
    }

    [SharedDataTheory]
    [InlineData(1)]
    [InlineData(366)]
    public async Task The_shortest_and_longest_missions_both_get_a_pack(int days)
    {
        (
            await Commands.RunAsync(
                "pack",
                Repository.Data("oman"),
                "--box",
                "58,24,58.5,24.5",
                "--from",
                "2018-03-01",
                "--days",
                $"{days}",
                "--out",
                _scratch["a.chlpack"]
            )
        ).Succeeded();

        Prior prior = Pack.Decode(File.ReadAllBytes(_scratch["a.chlpack"]));
        Assert.Equal(days, (prior.ValidUntil - prior.ValidFrom).TotalDays);
    }

    [SharedDataFact]
    public async Task Images_from_the_start_date_on_change_nothing()
    {
        string[] earlier =
        [
            .. Directory
                .GetFiles(Repository.Data("oman"))
                .Where(path => string.CompareOrdinal(Path.GetFileName(path), "AQUA_MODIS.2019") < 0),
        ];
        string[] rest = ["--box", "58,24,59,25", "--from", "2019-01-01", "--out"];
        (await Commands.RunAsync(["pack", .. earlier, .. rest, _scratch["earlier"]])).Succeeded();
        (await Commands.RunAsync(["pack", Repository.Data("oman"), .. rest, _scratch["all"]])).Succeeded();
        (await Commands.RunAsync(["pack", .. earlier.Order().SkipLast(1), .. rest, _scratch["fewer"]])).Succeeded();

        Assert.Equal(File.ReadAllBytes(_scratch["earlier"]), File.ReadAllBytes(_scratch["all"]));
        Assert.NotEqual(File.ReadAllBytes(_scratch["earlier"]), File.ReadAllBytes(_scratch["fewer"]));
    }

    [SharedDataTheory]
    [InlineData("56.5,22,57,22.5", "2025-03-01", "no sea")]
    [InlineData("10,50,11,51", "2025-03-01", "box")]
    [InlineData(Gulf, "2015-06-01", "too few images")]
    [InlineData("57,25.5,59.5,23.3", "2025-03-01", "south")]
    [InlineData(Gulf, "03/04/2025", "not a date")]
    public async Task A_bad_box_or_date_is_refused_and_leaves_no_file(string box, string from, string cause)
    {
        (
            await Commands.RunAsync(
                "pack",
                Repository.Data("oman"),
                "--box",
                box,
                "--from",
                from,
                "--out",
                _scratch["a.chlpack"]
            )
        ).Refused(cause);

        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [SharedDataFact]
    public async Task A_days_update_of_a_real_shelf_fits_four_Iridium_messages()
    {
        string[] shelf = ["pack", Repository.Data("florida"), "--box=-84,26.1,-82,28", "--days", "21", "--json"];
        (await Commands.RunAsync([.. shelf, "--from", "2026-08-01", "--out", _scratch["a"]])).Succeeded();

        Ran ran = await Commands.RunAsync([
            .. shelf,
            "--from",
            "2026-08-02",
            "--update",
            _scratch["a"],
            "--out",
            _scratch["b"],
        ]);

        byte[] patch = PackPatch.Make(File.ReadAllBytes(_scratch["b"]), File.ReadAllBytes(_scratch["a"]));
        Assert.Equal(patch.Length, ran.Json.GetProperty("update_bytes").GetInt32());
        Assert.InRange(
            new OperatorCommand(CommandKind.Pack, Priors.Start) { Patch = patch }
                .Encode()
                .Length,
            1,
            4 * 244
        );
    }

    [Fact]
    public async Task Monthly_and_daily_files_on_two_grids_make_one_pack_on_the_daily_grid()
    {
        var months = new Science.Statistics.SyntheticSea(12, 12, 26);
        int days = (int)(months.TimeOf(26) - months.TimeOf(0)).TotalDays;
        Archive daily = (months with { Rows = 8, Columns = 9, Images = days, StepDays = 1 }).Make().Archive;

        Ran ran = await Commands.RunAsync(
            "pack",
            Write("months.nc", months.Make().Archive),
            Write("days.nc", daily with { Images = [.. daily.Images.TakeLast(40)] }),
            "--from",
            "2012-03-01",
            "--out",
            _scratch["a"]
        );

        ran.Succeeded();
        Prior prior = Pack.Decode(File.ReadAllBytes(_scratch["a"]));
        Assert.Equal((8, 9, 16), (prior.Sea.Grid.Rows, prior.Sea.Grid.Columns, prior.Views.Count));
        Assert.DoesNotContain("warning", ran.Error, StringComparison.Ordinal);

        string Write(string name, Archive archive)
        {
            GridWriter.Write(
                _scratch[name],
                "A synthetic sea",
                archive,
                Layer.Of(archive.Quantity, [.. archive.Images.Select(image => image.Values)])
            );
            return _scratch[name];
        }
    }

    [SharedDataFact]
    public async Task A_truncated_file_is_named()
    {
        string cut = _scratch.Write(
            "cut.nc",
            File.ReadAllBytes(Directory.GetFiles(Repository.Data("oman")).Min()!)[..40_000]
        );

        (await Commands.RunAsync("pack", cut, "--from", "2025-03-01", "--out", _scratch["a.chlpack"])).Refused(
            "cut.nc is cut short"
        );
    }

    [Fact]
    public async Task A_missing_file_is_named() =>
        (
            await Commands.RunAsync("pack", _scratch["gone.nc"], "--from", "2025-03-01", "--out", _scratch["a.chlpack"])
        ).Refused("gone.nc: no such file");
}
