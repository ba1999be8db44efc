using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Formats;

[Collection(nameof(Samples))]
public sealed class InSituReaderTests(Samples samples) : IDisposable
{
    public const string SeaBass = """
        /begin_header
        /Fields=year,sdy,hour,minute,second,LAT,LON,depth,Tot_Chl_a
        /units=yyyy,ddd,hh,mn,ss,degrees,degrees,m
        ! a comment
        /missing=-777
        /below_detection_limit=-8888
        /delimiter=space
        /end_header
        2024 65 0 0 0 10 -20 5 1
        2024  65 0 0 0 10 -20 15 2
        2024 65 1 0 0 10 -20 25 -777.0
        2024 65 1 0 0 10 -20 35 -8888
        2024 65 2 0 0 12 -22 5 3
        """;

    public const string Slocum = """
        dbd_label: DBD_ASC(dinkum_binary_data_ascii)file
        num_ascii_tags: 3
        sensors_per_cycle: 8
        m_present_time m_gps_lat m_gps_lon m_lat m_lon m_depth sci_flntu_chlor_sig sci_flntu_chlor_units
        timestamp lat lon lat lon m nodim ug/l
        8 8 8 8 8 4 4 4
        1709595000 930 -1930 930 -1930 NaN NaN NaN
        1709595001 69696969 69696969 NaN NaN NaN 0 0
        1709596800 NaN NaN 1500 -2500 5 130 1
        1709596859.9 NaN NaN NaN NaN 14 NaN NaN
        1709596860 NaN NaN NaN NaN NaN 210 2
        1709596860.1 NaN NaN NaN NaN 16 NaN NaN
        1709604000 NaN NaN NaN NaN 5 290 3
        1709605800 1230 -2230 NaN NaN inf NaN NaN
        1709605900 1230 -22
        """;

    private const string Aeronet = """
        AERONET Version 3;
        Sprat_Tower
        Version 3: Ocean Color Level 2.0
        AERONET_Site,Date(dd-mm-yyyy),Time(hh:mm:ss),Day_of_Year,Lwn[412nm],Lwn[443nm],Pressure(hPa),Wind_Speed(m/s),Chlorophyll-a,Site_Latitude(Degrees),Site_Longitude(Degrees)
        Sprat_Tower,05:03:2024,02:00:00,65,0.4,0.7,1013.2,6.5,3.000000,12.000000,-22.000000
        Sprat_Tower,05:03:2024,03:00:00,65,0.4,-999.,1013.2,6.5,-999.000000,12.000000,-22.000000
        """;

    private static readonly DateTimeOffset Fifth = new(2024, 3, 5, 0, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ragged.nc")]
    [InlineData("indexed.nc")]
    [InlineData("argo.nc")]
    [InlineData("two_clocks.nc")]
    [InlineData("sheet.csv")]
    [InlineData("book.xlsx")]
    public void Every_layout_gives_the_same_records(string name) => AssertRecords(samples.InSitu(name));

    [Theory]
    [InlineData(
        """
            //Ocean Data View
            Cruise;Station;Type;yyyy-mm-ddThh:mm:ss.sss;Longitude [degrees_east];Latitude [degrees_north];Bot. Depth [m];Depth [m];Chlorophyll-a [mg/m^3]
            A;1;B;2024-03-05T00:00;340;10;80;5;1
            ;;;;;;;15;2
            A;2;B;2024-03-05T02:00;338;12;90;5;3
            """
    )]
    [InlineData(
        """
            BOTTLE,20240401ABC
            EXPOCODE,DATE,TIME,LATITUDE,LONGITUDE,DEPTH,CTDPRS,CHLORA,CHLORA_FLAG_W
            ,,,,,METERS,DBAR,UG/KG,
            33RR,20240305,0000,10,-20,4500,5,1,2
            33RR,20240305,0000,10,-20,4500,15,2,2
            33RR,20240305,0000,10,-20,4500,25,70,4
            33RR,20240305,0200,12,-22,4500,5,3,2
            END_DATA
            """
    )]
    [InlineData(
        """
            Date/Time,Latitude,Longitude,Water depth [m],Depth water [m],Chl a [µg/l]
            2024-03-05T00:00,10,-20,80,5,1
            2024-03-05T00:00,10,-20,80,15,2
            2024-03-05T02:00,12,-22,90,5,3
            """
    )]
    [InlineData(
        """
            time,lat,lon,Depthm,Chl (RFU),Chlorophyll ug/L
            2024-03-05T00:00,10,-20,5,0.25,1
            2024-03-05T00:00,10,-20,15,0.5,2
            2024-03-05T02:00,12,-22,5,0.75,3
            """
    )]
    public void The_conventions_of_archives_and_sondes_give_the_same_records(string table) =>
        AssertRecords(Read(table));

    [Theory]
    [InlineData("time,chl\n2024-03-05,1\n2024-03-06,2\nTotal,3")]
    [InlineData("bottle,chl\nA,1\nB,2\nMean:,1.5")]
    public void A_row_of_totals_is_no_measurement(string table)
    {
        InSituData data = Read(table, new() { Position = new(1, 2) });

        Assert.Equal([1, 2], data.Values);
        Assert.Contains("sums up", Assert.Single(data.Unused).Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_raw_signal_is_read_only_with_a_note() =>
        Assert.Contains("own units", Assert.Single(Read("lat,lon,Chl (RFU)\n1,2,3").Notes), StringComparison.Ordinal);

    [Fact]
    public void SeaBASS_codes_are_not_values()
    {
        InSituData data = Read(SeaBass);

        AssertRecords(data);
        Assert.Equal(
            [
                "1 row with no value (line 11: it has no Tot_Chl_a)",
                "1 row with no measurement (line 12: Tot_Chl_a 'below detection' is not a number)",
            ],
            data.Unused.Select(rows => $"{rows}")
        );
    }

    [Fact]
    public void A_SeaBASS_header_stands_in_for_columns()
    {
        const string Cast = """
            /begin_header
            /start_date=20240305
            /start_time=02:00:00[GMT]
            /north_latitude=12.0[DEG]
            /south_latitude=12.0[DEG]
            /east_longitude=-22[DEG]
            /west_longitude=-22[DEG]
            /delimiter=comma
            /fields=depth,chl
            /end_header
            5,3
            """;

        Assert.Equal(
            new(11, Fifth.AddHours(2), new(12, -22), 5, 3),
            Assert.Single(Read(Cast).Records) with
            {
                Extras = [],
            }
        );
    }

    [Fact]
    public void A_Slocum_reading_is_placed_between_the_fixes_around_it()
    {
        InSituData data = Read(Slocum);

        AssertRecords(data);
        Assert.Equal([0, 1, 2, 3], data.Values);
        Assert.Equal(6, data.Unused.Sum(rows => rows.Count));
    }

    [Fact]
    public void AERONET_has_days_first_and_no_depth()
    {
        InSituData data = Read(Aeronet, new() { Extras = ["wind"] });

        InSituRecord record = Assert.Single(data.Records);
        Assert.Equal(
            ("AERONET-OC", Fifth.AddHours(2), null, 3, 6.5),
            (data.Format, record.Time, record.DepthM, record.Value, record.Extras[0])
        );
        Assert.Equal([0.7], Read(Aeronet, new() { Column = "Lwn[443nm]" }).Values);
    }

    [Fact]
    public void Every_value_of_a_float_is_accounted_for()
    {
        InSituData data = samples.InSitu("argo.nc");

        Assert.Equal([1, 2, 70, 3, 8], data.Values);
        Assert.Equal(
            [("with no value", 4), ("with no usable position", 1), ("flagged as bad", 1)],
            data.Unused.Select(rows => (rows.Reason, rows.Count))
        );
        Assert.All(samples.InSitu("argo.nc", new() { Column = "CHLA" }).Values, value => Assert.Equal(9, value));
    }

    [Fact]
    public void A_mooring_has_one_place_and_many_depths() =>
        Assert.Equal(
            [(0, 5, 1, 7), (0, 15, 2, 7), (2, 5, 3, 8)],
            samples
                .InSitu("mooring.nc", new() { Extras = ["wind"] })
                .Records.Select(record =>
                    (record.Time!.Value.Hour, record.DepthM!.Value, record.Value, record.Extras[0])
                )
        );

    [Fact]
    public void A_table_with_no_position_takes_one_from_its_title_or_the_user()
    {
        const string Bare = "date,chl\n2024-03-05,3\n";

        Assert.Contains(
            "--lat and --lon",
            Assert.Throws<InputException>(() => Read(Bare)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(new(22.75, -158), Read(Bare, new() { Position = new(22.75, 202) }).Records[0].Position);
        Assert.Equal(new(22.75, -158), Read("Latitude: 22 45.0 N\nLongitude: 158.0 W\n" + Bare).Records[0].Position);
    }

    [Fact]
    public void A_depth_that_cannot_be_read_does_not_pass_for_the_surface()
    {
        InSituData data = Read("lat,lon,depth,chl\n1,2,Surface,3\n1,2,10 m,3\n1,2,,3\n1,2,DCM,3");

        Assert.Equal([0, 10, null], data.Records.Select(record => record.DepthM));
        Assert.Equal("depth 'DCM' is not a number", Assert.Single(data.Unused).Detail);
    }

    [Theory]
    [InlineData("cdf1.nc", null, "is an image")]
    [InlineData("by_band.tif", null, "is an image")]
    [InlineData("book.xlsx", "casts", "It has notes, sheet")]
    public void What_holds_no_records_is_refused(string name, string? sheet, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => samples.InSitu(name, new() { Sheet = sheet })).Message,
            StringComparison.Ordinal
        );

    private static void AssertRecords(InSituData data)
    {
        Assert.True(data.Quantity.IsChlorophyll);
        Assert.Equal(
            ["00h 10.0 -20.0 5 m 1.000", "00h 10.0 -20.0 15 m 2.000", "02h 12.0 -22.0 5 m 3.000"],
            data.Records.Select(record =>
                $"{(record.Time!.Value - Fifth).TotalHours:00}h {record.Position.Lat:0.0} {record.Position.Lon:0.0} {record.DepthM:0} m {record.Value:0.000}"
            )
        );
    }

    private InSituData Read(string text, InSituSettings? settings = null) =>
        InSituReader.Read(_scratch.Write("a.txt", text), settings ?? new());
}
