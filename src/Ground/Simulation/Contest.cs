using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChlEdge.Ground.Simulation;

/// <summary>One claim put to the test on several missions, with an ability and without it.</summary>
internal sealed record Contest(string With, string Without)
{
    /// <summary>The error all through each mission: of the map or, for moorings, at their own places.</summary>
    public Errors Throughout { get; } = new();

    /// <summary>The error of each last map. Moorings have none.</summary>
    public Errors? LastMap { get; private set; }

    /// <summary>What the missions show of the errors throughout, in a sentence.</summary>
    public string Verdict
    {
        get
        {
            string sides = $"{With} against {Without}";
            string difference = $"{Throughout.Difference:+0.0000;-0.0000} ± {Throughout.Margin:0.0000}";
            return Throughout.Winner switch
            {
                _ when Throughout.Margin is null => $"{sides}: one mission shows no winner.",
                Side.With => $"{sides}: {difference}. The first is better.",
                Side.Without => $"{sides}: {difference}. The first is worse.",
                _ => $"{sides}: {difference}. There is no winner.",
            };
        }
    }

    public static string Table(IEnumerable<Contest> contests) =>
        string.Join(
            '\n',
            contests
                .Select(Row)
                .Prepend(
                    $"{"Error in log10 with", -26}{"and with", -29}{"throughout     better", -26}last map       better"
                )
        );

    private static string Row(Contest contest) =>
        $"{contest.With, -26}{contest.Without, -29}{contest.Throughout, -26}{contest.LastMap}".TrimEnd();

    public void Add(MapHistory with, MapHistory without)
    {
        Throughout.Add(with.SiteError ?? with.MissionError, without.SiteError ?? without.MissionError);
        if (with.SiteError is null)
        {
            (LastMap ??= new()).Add(with.Error, without.Error);
        }
    }

    internal enum Side
    {
        With,
        Without,
    }

    /// <summary>The two sides' errors, a pair for each mission.</summary>
    internal sealed class Errors
    {
        public List<double> With { get; } = [];

        public List<double> Without { get; } = [];

        public double Rmse => MapHistory.Rms(With);

        public double RmseWithout => MapHistory.Rms(Without);

        public int Wins => With.Zip(Without).Count(mission => mission.First < mission.Second);

        /// <summary>The mean of the first side's errors less the second's.</summary>
        public double Difference => Differences.Average();

        /// <summary>Half the width of its 95% interval, by Student's t on the pairs. Null for one mission.</summary>
        public double? Margin =>
            With.Count < 2
                ? null
                : StudentT.InvCDF(0, 1, With.Count - 1, 0.975)
                    * Differences.StandardDeviation()
                    / Math.Sqrt(With.Count);

        /// <summary>Null where the interval holds zero.</summary>
        public Side? Winner => Math.Abs(Difference) > Margin ? Leader : null;

        private Side Leader => Difference < 0 ? Side.With : Side.Without;

        private IEnumerable<double> Differences => With.Zip(Without, (with, without) => with - without);

        public void Add(double with, double without)
        {
            With.Add(with);
            Without.Add(without);
        }

        public override string ToString() => $"{Rmse:0.000}  {RmseWithout:0.000}   {Wins} of {With.Count}";
    }
}
