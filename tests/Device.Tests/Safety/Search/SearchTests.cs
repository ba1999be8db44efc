using System.Globalization;
using Xunit.Abstractions;

namespace ChlEdge.Device.Tests.Safety.Search;

public sealed class SearchTests(ITestOutputHelper output)
{
    private const int UsualMissions = 150;

    /// <summary>CHLEDGE_MISSIONS sets how many are sailed, and CHLEDGE_FIRST_MISSION the seed of the first.</summary>
    [Fact]
    public async Task No_vehicle_is_aground_or_out_of_bounds_without_an_earlier_alert()
    {
        int firstSeed = Setting("CHLEDGE_FIRST_MISSION") ?? 0;
        var results = new TrialResult[Setting("CHLEDGE_MISSIONS") ?? UsualMissions];
        await Parallel.ForAsync(0, results.Length, async (index, _) =>
            results[index] = await Trial.RunAsync(firstSeed + index)
        );

        foreach (IGrouping<Craft, TrialResult> craft in results.GroupBy(result => result.Craft))
        {
            output.WriteLine(Summary(craft.Key, [.. craft]));
        }

        AssertNone(
            "lost with no earlier alert",
            results.Where(result => result.Losses.Any(loss => loss.NoticeHours is null))
        );
        AssertNone("lost in a weak current", results.Where(result => result is { IsFair: true, Losses.Count: > 0 }));

        // Otherwise a search that met no danger, or a device that always cried wolf, would pass.
        TrialResult[] fair = [.. results.Where(result => result.IsFair)];
        Assert.InRange(results.Count(result => result.Losses.Count > 0), results.Length / 10, results.Length);
        Assert.InRange(fair.Count(result => result.WasAlerted), 0, 1 + (fair.Length / 10));
    }

    /// <summary>
    /// A keep-out behind a shoal, a new fence beside a holding glider, and a track that shaves a headland.
    /// </summary>
    [Theory]
    [InlineData(1442)]
    [InlineData(2773)]
    [InlineData(5839)]
    public async Task A_near_miss_is_announced(int seed) =>
        Assert.All((await Trial.RunAsync(seed)).Losses, loss => Assert.NotNull(loss.NoticeHours));

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;

    private static void AssertNone(string what, IEnumerable<TrialResult> results)
    {
        string[] failures =
        [
            .. results.Select(result => $"seed {result.Seed}, {result.Craft}: {string.Join(", ", result.Losses)}"),
        ];
        Assert.True(failures.Length == 0, $"{failures.Length} {what}:\n{string.Join('\n', failures.Take(20))}");
    }

    private static string Summary(Craft craft, TrialResult[] results)
    {
        Loss[] losses = [.. results.SelectMany(result => result.Losses)];
        double[] notices = [.. losses.Select(loss => loss.NoticeHours).OfType<double>().Order()];
        TrialResult[] fair = [.. results.Where(result => result.IsFair)];
        TrialResult[] unharmed = [.. results.Where(result => result.Losses.Count == 0)];
        return $"{craft}: {results.Length} missions, {losses.Length} losses, "
            + $"{losses.Length - notices.Length} unannounced, "
            + $"{losses.Count(loss => !loss.WasFlagged)} not in the last status, "
            + $"median notice {notices.ElementAtOrDefault(notices.Length / 2):0.0} h. "
            + $"Fair: {fair.Length}, of which {fair.Count(result => result.Losses.Count > 0)} lost and "
            + $"{fair.Count(result => result.WasAlerted)} alerted. "
            + $"Unharmed: {unharmed.Length}, of which {unharmed.Count(result => result.WasAlerted)} alerted.";
    }
}
