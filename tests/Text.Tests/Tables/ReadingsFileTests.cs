using System.Text;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Text.Tests.Tables;

public sealed class ReadingsFileTests : IDisposable
{
    private const string Header = "time,lat,lon,chl\n";

    private static readonly Reading Clean = new(new(2024, 3, 14, 14, 5, 0, TimeSpan.Zero), new(-24.5, -58.25), 0.52);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Header + "2024-03-14T14:05:00Z,-24.5,-58.25,0.52")]
    [InlineData(
        "sep=;\rChl survey, March\r\rDatum;Uhrzeit;Breite;Länge;Chlorophyll a [µg/l];\r14.03.2024;14:05;-24,5;-58,25;0,52;\r;;;;\r"
    )]
    [InlineData("Chl-a (ng/L)\tLongitude (°W)\tLatitude (°S)\tDate Time (UTC+4)\n520\t58.25\t24.5\t2024-03-14 18:05\n")]
    [InlineData("# time lat lon chl\n  1710425100   -24.5  -58.25  5.2e-1\n")]
    [InlineData(
        Header
            + "UTC,degrees_north,degrees_east,mg m-3\n\"March 14th, 2024 2:05 PM\",\"24°30'00\"\"S\",W 58 15.0,\"0,52\"\n"
            + Header
    )]
    [InlineData(
        "year,month,day,hour,minute,lat_deg,lat_min,N/S,lon_deg,lon_min,E/W,chl_sd,chl_b,CHLA\n2024,3,14,14,5,24,30,S,58,15,W,9,9,0.52"
    )]
    [InlineData(
        "note,yyyymmdd,time,lat,lon,chlorophyll\n\"two\nlines, \"\"quoted\"\"\",20240314,1405,-2430.0,-5815.0,0.52"
    )]
    [InlineData("Id , date, time, latN, lonW, Chl,\n1\t14-Mar-24\t140500\t-24.5\t58.25\t0.52")]
    [InlineData("| time | lat | lon | chl |\n|---|---|---|---|\n| 45365.586805556 | −24.5 | -５８.25 | .52 |")]
    [InlineData("datenum,lat,lon,chl\n739325.586805556,-24.5,-58.25,0.52")]
    [InlineData(Header + ",-,-,-\n2024-03-14T14:05:00Z,(24.5),58.25-,0.52")]
    [InlineData("time;lat;lon;chl (ng/l)\n2024-03-14T14:05:00Z;-24,5;-58,25;0\u00A0520,0")]
    [InlineData(Header + "Thu Mar 14 14:05:00 2024,24.5S,58.25 w,0.52")]
    [InlineData(Header + "3/14/24 9:05:00 -0500,-24:30,-58d15m00s,0.52")]
    [InlineData(Header + "20240314T193500+05:30,-24.5,-58.25,0.52")]
    public void An_ordinary_table_gives_the_same_reading_as_a_clean_one(string text)
    {
        ReadingRow row = Assert.Single(Read(text));

        Assert.Null(row.Problem);
        Assert.Equal((Clean.Time, Clean.Position), (row.Reading.Time, row.Reading.Position));
        Assert.Equal(Clean.Chl, row.Reading.Chl, 12);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Any_common_encoding_is_read(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("time,lat,lon,chl (µg/l)\r\n2024-03-14 14:05,24°30'S,58°15'W,0.52\r\n"),
        ];

        Assert.Equal(Clean, Assert.Single(ReadingsFile.Read(_scratch.Write("a.csv", bytes))).Reading);
    }

    [Theory]
    [InlineData("2024-02-30,1,2,3", "'2024-02-30' is not a time")]
    [InlineData("2024-03-14 25:00,1,2,3", "is not a time")]
    [InlineData("2024-03-14 10:00 CST,1,2,3", "is not a time")]
    [InlineData("2024-03-14,132.5,24,3", "swapped")]
    [InlineData("2024-03-14,24 75.0,2,3", "is not a latitude")]
    [InlineData("2024-03-14,(24 30),2,3", "is not a latitude")]
    [InlineData("2024-03-14,24E,2,3", "is not a latitude")]
    [InlineData("2024-03-14,1,-999,3", "no longitude")]
    [InlineData("2024-03-14,1,2,-999.0", "no chl")]
    [InlineData("2024-03-14,1,2", "no chl")]
    [InlineData("2024-03-14,1,2,<0.01", "'<0.01' is not a number")]
    [InlineData("2024-03-14,1,2,Infinity", "not a number")]
    [InlineData("2024-03-14,1,2,0,52", "5 fields")]
    [InlineData("2024-03-14,1,2,\"3", "not a number")]
    public void A_bad_row_is_explained_and_the_rest_go_on(string bad, string problem)
    {
        ReadingRow[] rows = Read($"{Header}2024-03-13,1.5,-99,0\n\n{bad}\n2024-03-15,1.5,2,-0.05\n");

        Assert.Equal([2, 4, 5], rows.Select(row => row.Line));
        Assert.Contains(problem, rows[1].Problem, StringComparison.Ordinal);
        Assert.Equal((0, -99, -0.05), (rows[0].Reading.Chl, rows[0].Reading.Position.Lon, rows[2].Reading.Chl));
    }

    [Theory]
    [InlineData(
        Header + "03/04/2024,1,2,3",
        "line 2: the date '03/04/2024' could be 3 April 2024 or 4 March 2024. Say which with --date-order dmy or --date-order mdy."
    )]
    [InlineData(Header + "24-03-14,1,2,3", "--date-order ymd")]
    [InlineData(Header + "13/04/2024,1,2,3\n04/14/2024,1,2,3", "line 3")]
    [InlineData(Header + "2024-03-14,1.5,2.5,\"1,234\"", "--decimal")]
    [InlineData("local time,lat,lon,chl\n2024-03-14 10:00,1,2,3", "--utc-offset")]
    [InlineData("time,lat,chl\n2024-03-14,1,3", "no column named lon")]
    [InlineData("time,lat,lon,chl_b\n2024-03-14,1,2,3", "no column named chl")]
    [InlineData("2024-03-14,1,2,3", "no row of column names")]
    [InlineData("\n", "is empty")]
    [InlineData("PK\x03\x04", "Save it as CSV")]
    public void An_ambiguous_or_unusable_table_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_later_row_a_heading_or_an_option_settles_the_order_of_dates()
    {
        Assert.Equal(4, Read($"{Header}03/04/2024,1,2,3\n13/04/2024,1,2,3")[0].Reading.Time.Month);
        Assert.Equal(3, Read($"{Header}03/04/2024,1,2,3\n03/14/2024,1,2,3")[0].Reading.Time.Month);
        Assert.Equal(3, Read("date (mm/dd/yyyy),lat,lon,chl\n03/04/2024,1,2,3")[0].Reading.Time.Month);
        Assert.Equal(4, Read($"{Header}03/04/2024,1,2,3", new(DateOrder.Dmy))[0].Reading.Time.Month);
    }

    [Fact]
    public void Options_settle_the_decimal_mark_and_the_zone()
    {
        const string Text = "local time,lat,lon,chl\n2024-03-14 10:00,1.5,2.5,\"1,234\"";

        Assert.Equal(1234, Read(Text, new(DecimalMark: '.', UtcOffset: TimeSpan.Zero))[0].Reading.Chl);
        Reading reading = Read(Text, new(DecimalMark: ',', UtcOffset: TimeSpan.FromHours(4)))[0].Reading;
        Assert.Equal((1.234, 6), (reading.Chl, reading.Time.Hour));
    }

    [Fact]
    public void Scrambled_text_gives_rows_or_a_refusal_and_nothing_else() => Seeded.Check(400, random =>
        {
            const string Marks = "0123456789,;\t \n\"'-+.:/TZNSEWe°";
            char[] text =
            [
                .. "date,time,lat,lon,chl\n14/03/2024,14:05:00,24°30'N,58.25,0.52\n2024-03-15T01:00Z,0100,24.5,58 15 E,\"1,2\"\nMar 3 2024,1 pm,1,2,3\n",
            ];
            for (int edit = random.Next(1, 12); edit > 0; edit--)
            {
                text[random.Next(text.Length)] = Marks[random.Next(Marks.Length)];
            }

            Exception? thrown = Record.Exception(() =>
                Assert.All(Read(new(text)), row => Assert.True(row.Problem is not null || row.Reading.Position.IsValid))
            );
            Assert.True(thrown is null or InputException, thrown?.ToString());
        });

    private ReadingRow[] Read(string text, TableStyle? style = null) =>
        [.. ReadingsFile.Read(_scratch.Write("a.csv", text), style)];
}
