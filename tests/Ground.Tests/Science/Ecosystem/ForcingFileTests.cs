using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class ForcingFileTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly RecordedLog _notes = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("month,mld,sst\n1,100,20.5\n7,20,\n")]
    [InlineData("\uFEFFMonth;Mixed layer depth (m);SST (°C)\r\n7;20;NA\r\n1;100;20,5\r\n;;\r\n")]
    [InlineData("# a typical year\nmonth\tMLD_m\ttemperature\nJan\t100\t20.5\nJuly\t20\t-999\n")]
    public void Months_repeat_every_year_and_what_is_not_given_is_the_default(string table)
    {
        var forcing = new Forcing(24) { Given = Read(table)[0] };

        Conditions october = forcing.At(DayNumbers.MiddleOf(10) + (47 * SeaSeries.DaysPerYear));

        Assert.Equal(60, october.MixedLayerM, 1e-6);
        Assert.Equal(20.5, october.TemperatureC, 1e-9);
        Assert.Equal(new Forcing(24).At(DayNumbers.MiddleOf(10)).ParMolM2Day, october.ParMolM2Day, 1e-6);
    }

    [Fact]
    public void A_regions_own_rows_come_first_and_the_first_year_serves_the_spin_up()
    {
        GivenForcing[] given = Read(
            "time,region,upwelling\n2015-01-01,,0.1\n2017-01-01,,0.1\n2015-01-01,2,0\n2017-01-01,2,2\n"
        );

        Assert.Equal(0.1, given[0].UpwellingMDay!.At(Day(2016)), 1e-9);
        Assert.Equal(1, given[1].UpwellingMDay!.At(Day(2016)), 0.01);
        Assert.Equal(0.5, given[1].UpwellingMDay!.At(Day(2011) + 182), 0.01);
        Assert.Contains(_notes, note => note.Contains("first and last years are repeated", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("month,sst\n1,295\n", "line 2: sst '295' is not a number from -2.5 to 40. Its units are degrees C.")]
    [InlineData("month,mld\n1,30\n2,deep\n", "line 3: mld 'deep'")]
    [InlineData("month,mld\n13,30\n", "line 2: month '13'")]
    [InlineData("time,wind\n2015-01-01,3\n", "needs a time or month column, and some of mld")]
    [InlineData("time,mld\n1990-01-01,30\n1995-01-01,30\n", "do not overlap")]
    [InlineData("time,mld\n2016-01-01,30\n2016-03-01,30\n", "spans 60 days")]
    [InlineData("month,region,mld\n1,3,30\n", "names region 3, and there are 2")]
    [InlineData("month,mld\n1,\n", "no values")]
    public void A_bad_table_is_named(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(table)).Message, StringComparison.Ordinal);

    private static double Day(int year) => SeaSeries.DaysOf(new(year, 1, 1, 0, 0, 0, TimeSpan.Zero));

    private GivenForcing[] Read(string table) =>
        new ForcingTable("forcing.csv", table, new(), _notes).For(2, Day(2015), Day(2019), _notes);
}
