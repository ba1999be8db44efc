using System.Globalization;
using System.Text;
using ChlEdge.Device.Drivers.Fluorometers.Eco;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Tests.Instruments;

public sealed class EcoTests
{
    [Theory]
    [InlineData("06/14/25\t10:15:30\t695\t212\t540", 5, 4)]
    [InlineData("06/14/25\t10:15:30\t695\t212\t700\t96\t540", 7, 4)]
    [InlineData("99/99/99\t99:99:99\t695\t212\t700\t118\t460\t61\t8961", 9, 4)]
    [InlineData("01/01/00\t10:15:30\t700\t118\t667\t212\t460\t61\t540", 9, 6)]
    [InlineData("2025/06/14 10:15:31.5 06/14/25 10:15:30 695 212 540 ", 5, 4)]
    public void Each_model_gives_the_factory_value(string line, int columns, int chlColumn)
    {
        var calibration = EcoCalibration.Parse(
            $"ECO X-1\n\nColumns={columns}\t\n: comment\nchl={chlColumn}  \t1.200E-02\t48\t: note\n",
            "x.dev"
        );

        int[] record = EcoLine.Columns(line)!;

        Assert.Null(EcoLine.Mismatch(record, calibration));
        Assert.Equal(1.968, calibration.Chl(record[calibration.ChlColumn - 1]), 1e-12);
    }

    [Theory]
    [InlineData("5\t10:15:30\t695\t212\t540")]
    [InlineData("06/14/25\t10:15:30")]
    [InlineData("06/14/25\t10:15:30\t695\t2x2\t540")]
    [InlineData("06/14/25\t10:15:30\t695\t-212\t540")]
    [InlineData("06/14/25\t10:15:30\t695\t212540\t540")]
    [InlineData("Dat 04/17/14")]
    public void A_damaged_line_is_no_record(string line) => Assert.Null(EcoLine.Columns(line));

    [Theory]
    [InlineData(7, "9 columns and the .dev file says 7")]
    [InlineData(9, "column 4, which is the 700 nm channel")]
    public void Another_sensors_calibration_is_noticed(int columns, string complaint) =>
        Assert.Contains(
            complaint,
            EcoLine.Mismatch(
                EcoLine.Columns("06/14/25 10:15:30 700 118 695 212 460 61 540")!,
                new(columns, 4, 0.012, 48)
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("COLUMNS=5\nNTU=4 0.01 50", "x.dev has no CHL= line")]
    [InlineData("COLUMNS=5\nCHL=4 0,012 50", "x.dev line 2: CHL needs")]
    [InlineData("COLUMNS=5\nCHL=6 0.012 50", "x.dev line 2: CHL needs a column from 3 to 5")]
    [InlineData("COLUMNS=5\nCHL=4 50 0.012", "x.dev line 2: CHL needs")]
    [InlineData("COLUMNS=5\nCHL=4 0.012 50\nCHL=4 0.013 50", "x.dev line 3: this is a second CHL line")]
    public void A_bad_dev_file_is_refused_by_line(string text, string complaint) =>
        Assert.StartsWith(
            complaint,
            Assert.Throws<InputException>(() => EcoCalibration.Parse(text, "x.dev")).Message,
            StringComparison.Ordinal
        );

    [SharedDataFact]
    public void Real_dev_files_give_their_stated_values()
    {
        Assert.Equal(new(9, 6, 1.213e-2, 53), EcoCalibration.Load(Repository.Data("formats/eco_BBFL2W-996.dev")));
        Assert.Equal(new(7, 4, 0.0116, 50), EcoCalibration.Load(Repository.Data("formats/eco_FLNTURTD-3099.dev")));
    }

    [SharedDataTheory]
    [InlineData("eco_triplet_ooi_20140101.log", 99)]
    [InlineData("eco_triplet_ooi_cspp.txt", 192)]
    public void A_real_log_gives_the_counts_that_awk_finds_after_695(string name, int records)
    {
        string path = Repository.Data($"formats/{name}");
        string expected = Tool.Run("awk", "-F\t", "NF > 8 && $(NF-4) == 695 { print $(NF-3) }", path)
            .Succeeded()
            .Output;
        List<int[]> found = [];
        LineSplitter lines = new(256);

        foreach (byte[] piece in File.ReadAllBytes(path).Chunk(7))
        {
            lines.Split(piece, line =>
            {
                found.AddRange(EcoLine.Columns(line) is { } record ? [record] : []);
                return true;
            });
        }

        Assert.Equal(records, found.Count(record => EcoLine.Mismatch(record, new(9, 6, 0.012, 53)) is null));
        Assert.Equal(
            expected
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(text => int.Parse(text, CultureInfo.InvariantCulture)),
            found.Select(record => record[5])
        );
    }

    [Fact]
    public void A_line_past_the_limit_is_dropped_whole()
    {
        List<string> lines = [];

        new LineSplitter(8).Split(Encoding.ASCII.GetBytes("one\r\n123456789tail\ntwo\r"), line =>
        {
            lines.Add(line);
            return true;
        });

        Assert.Equal(["one", "two"], lines);
    }
}
