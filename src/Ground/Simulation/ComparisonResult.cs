namespace ChlEdge.Ground.Simulation;

/// <summary>What some missions show of the device's abilities.</summary>
/// <param name="Contests">Each claim. The first two are of one glider's route.</param>
/// <param name="LawnmowerRmse">The error of all the maps with no glider, one lawnmower glider, two, and so on.</param>
/// <param name="Periods">How many different stretches of the archive the missions flew through.</param>
internal sealed record ComparisonResult(
    IReadOnlyList<Contest> Contests,
    IReadOnlyList<double> LawnmowerRmse,
    int Periods
)
{
    /// <summary>How many lawnmower gliders map as well as one of ours. Null if the most that were tried do not.</summary>
    public double? LawnmowersWorth => Worth(Contests[0].Throughout.Rmse, LawnmowerRmse);

    /// <summary>Where an error falls among those of none, one, two and more, by straight lines between them.</summary>
    public static double? Worth(double error, IReadOnlyList<double> byCount)
    {
        int enough = byCount.ToList().FindIndex(theirs => theirs <= error);
        return enough switch
        {
            < 0 => null,
            0 => 0,
            _ => enough - ((error - byCount[enough]) / (byCount[enough - 1] - byCount[enough])),
        };
    }

    public override string ToString()
    {
        int missions = Contests[0].Throughout.With.Count;
        string worth = LawnmowersWorth is { } count ? $"{count:0.0}" : $"more than {LawnmowerRmse.Count - 1}";
        string doubt = Contests[1].Throughout.Winner is null ? ", which these missions cannot tell from one" : "";
        List<string> lines =
        [
            Contest.Table(Contests),
            "",
            "The difference in error throughout, with its 95% interval:",
            .. Contests.Select(contest => $"  {contest.Verdict}"),
            "",
            $"One ChlEdge glider maps as well as {worth} lawnmower gliders{doubt}.",
            $"With 0 to {LawnmowerRmse.Count - 1} of those, the errors are {string.Join(", ", LawnmowerRmse.Select(rmse => $"{rmse:0.000}"))}.",
        ];
        if (Periods < missions)
        {
            lines.Add(
                $"The {missions} missions share {Periods} of the archive's periods, so other days may differ by more than the intervals."
            );
        }

        return string.Join('\n', lines);
    }
}
