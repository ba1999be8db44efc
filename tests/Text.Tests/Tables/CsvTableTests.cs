using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Text.Tests.Tables;

public class CsvTableTests
{
    [Theory]
    [InlineData("plain", "plain,\"plain\"")]
    [InlineData("a,b", "\"a,b\",\"a,b\"")]
    [InlineData("5\" pipe", "\"5\"\" pipe\",\"5\"\" pipe\"")]
    [InlineData("=1+1", "=1+1,\"'=1+1\"")]
    public void A_cell_stays_one_cell_and_a_users_words_are_no_formula(string words, string line) =>
        Assert.Equal(
            $"a,b\n{line}\n",
            Written(new CsvTable<string>().Column("a", row => row).Text("b", row => row), words)
        );

    [Fact]
    public void Times_are_in_utc_and_what_is_unknown_is_empty()
    {
        var table = new CsvTable<bool>()
            .Time("time", known => known ? new DateTimeOffset(2024, 3, 1, 2, 0, 0, TimeSpan.FromHours(4)) : null)
            .Place(known => known ? new GeoPoint(24.123456, -58.5) : null, "next_");
        Assert.Equal("time,next_lat,next_lon\n2024-02-29T22:00:00Z,24.12346,-58.5\n,,\n", Written(table, true, false));
    }

    private static string Written<T>(CsvTable<T> table, params T[] rows)
    {
        using var text = new StringWriter { NewLine = "\n" };
        table.Write(text, rows);
        return text.ToString();
    }
}
