namespace ChlEdge.Ground.Simulation;

/// <summary>One claim put to the test on several missions, with an ability and without it.</summary>
internal sealed record Contest(string With, string Without)
{
    /// <summary>The error all through each mission: of the map or, for moorings, at their own places.</summary>
    public Errors Throughout { get; } = new();

    /// <summary>The error of each last map. Moorings have none.</summary>
    public Errors? LastMap { get; private set; }

    public static string Table(IEnumerable<Contest> contests) =>
        string.Join(
            '\n',
            contests
                .Select(contest =>
                    $"{contest.With, -26}{contest.Without, -29}{contest.Throughout, -26}{contest.LastMap}".TrimEnd()
                )
                .Prepend(
                    $"{"Error in log10 with", -26}{"and with", -29}{"throughout     better", -26}last map       better"
                )
        );

    public void Add(MapHistory with, MapHistory without)
    {
        Throughout.Add(with.SiteError ?? with.MissionError, without.SiteError ?? without.MissionError);
        if (with.SiteError is null)
        {
            (LastMap ??= new()).Add(with.Error, without.Error);
        }
    }

    /// <summary>The two sides' errors, a pair for each mission.</summary>
    internal sealed class Errors
    {
        public List<double> With { get; } = [];

        public List<double> Without { get; } = [];

        public double Rmse => MapHistory.Rms(With);

        public double RmseWithout => MapHistory.Rms(Without);

        public int Wins => With.Zip(Without).Count(mission => mission.First < mission.Second);

        public void Add(double with, double without)
        {
            With.Add(with);
            Without.Add(without);
        }

        public override string ToString() => $"{Rmse:0.000}  {RmseWithout:0.000}   {Wins} of {With.Count}";
    }
}
