namespace ChlEdge.Compatibility.Tests;

/// <summary>Small made-up files, as a user would give them.</summary>
internal static class Inputs
{
    public const string Square = """{"type":"Polygon","coordinates":[[[60,20],[61,20],[61,21],[60,21],[60,20]]]}""";

    // One good row, and then a row for each of the reasons for leaving one out.
    private const string Faulty = """
        time,lat,lon,depth,wind,chl
        2024-12-15T08:00Z,20.2,60.2,1,1,1
        2024-12-15T08:00Z,20.24,60.28,1,1,1
        2024-12-15T08:00Z,25,65,1,1,1
        2001-12-15T08:00Z,20.2,60.2,1,1,1
        2024-12-15T08:00Z,20.2,60.2,500,1,1
        2024-12-15T08:00Z,20.2,60.2,1,40,1
        2024-12-15T20:00Z,20.2,60.2,1,1,1
        2024-12-15T08:00Z,20.2,60.2,1,1,0
        2024-12-15T08:00Z,20.2,60.2,1,1,
        2024-12-15T08:00Z,,,1,1,1
        """;

    private const int Side = 12;
    private const int Months = 60;

    private static readonly DateTime First = new(2020, 1, 15, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>A folder with five years of monthly images, in situ values in the last one, and a square.</summary>
    public static Scratch Create()
    {
        var scratch = new Scratch();
        File.WriteAllLines(scratch["sea.csv"], Images().Prepend("time,lat,lon,chl"));
        File.WriteAllLines(scratch["ship.csv"], Samples().Prepend("time,lat,lon,depth,chl"));
        scratch.Write("faulty.csv", Faulty);
        scratch.Write("square.geojson", Square);
        return scratch;
    }

    /// <summary>Writes sea.chlpack.</summary>
    public static async Task PackAsync(Scratch scratch, DateTime from)
    {
        string line = $"chledge pack @sea.csv --from {from:yyyy-MM-dd} --days 28 --out @sea.chlpack";
        (await Programs.RunAsync(scratch, line)).Succeeded();
    }

    private static IEnumerable<string> Images()
    {
        var random = new Random(1);
        for (int month = 0; month < Months; month++)
        {
            for (int pixel = 0; pixel < Side * Side; pixel++)
            {
                double chl = Chl(month, pixel) * (0.95 + (0.1 * random.NextDouble()));
                bool isCloud = random.Next(12) == 0;
                yield return $"{First.AddMonths(month):s}Z,{Place(pixel)},{(isCloud ? double.NaN : chl):0.####}";
            }
        }
    }

    private static IEnumerable<string> Samples()
    {
        for (int pixel = 0; pixel < Side * Side; pixel += 5)
        {
            DateTime time = First.AddMonths(Months - 1).AddHours(8).AddMinutes(pixel);
            double chl = Chl(Months - 1, pixel) * (1.3 + (0.1 * Math.Sin(pixel)));
            yield return $"{time:s}Z,{Place(pixel)},1,{chl:0.####}";
        }
    }

    private static string Place(int pixel) =>
        $"{20 + (0.04 * (pixel / Side)):0.##},{60 + (0.04 * (pixel % Side)):0.##}";

    /// <summary>A season that comes later in the east, a travelling wave, and one bloom.</summary>
    private static double Chl(int month, int pixel)
    {
        (int row, int column) = Math.DivRem(pixel, Side);
        double season = 0.3 * Math.Sin((Math.Tau * month / 12) + (column < Side / 2 ? 0 : 2));
        double wave = 0.12 * Math.Sin((0.4 * row) + (0.3 * column) + (0.9 * month));
        double bloom = month == 40 && row < 4 && column < 4 ? 1 : 0;
        return Math.Pow(10, season + wave + bloom);
    }
}
