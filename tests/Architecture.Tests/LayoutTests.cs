namespace ChlEdge.Architecture.Tests;

/// <summary>Holds the source to the layout that docs/architecture.md describes.</summary>
public class LayoutTests
{
    private static readonly FolderGraph Product = new(Use.InProduct);

    [Theory]
    [InlineData("ChlEdge", "Numerics Text Storage Link Device Ground")]
    [InlineData(
        "ChlEdge.Device",
        "Drivers Missions Safety Platforms Telemetry Running Configuration Replay Bench Cli ."
    )]
    [InlineData("ChlEdge.Ground", "Progress Formats Science Reports DailyChain Station Simulation Cli .")]
    [InlineData(
        "ChlEdge.Ground.Science",
        "LinearAlgebra Regression Series Covariance Filling Regions Forecasting Packing Exploration Calibration Column"
    )]
    [InlineData("ChlEdge.Ground.Station", "Core Operations Brokers Gateways Hosting Web")]
    public void Each_folder_uses_only_those_before_it(string parent, string order) =>
        AssertNone(Product.Against(parent, order.Split(' ')));

    [Fact]
    public void No_folders_use_each_other_in_a_circle() => AssertNone(Product.OnCircles());

    [Fact]
    public void On_the_ground_only_simulation_uses_the_device()
    {
        Use[] uses = [.. Use.InProduct.Where(use => use.IsBy("Ground") && use.IsOf("Device"))];
        Assert.NotEmpty(uses);
        AssertNone(uses.Where(use => !use.IsBy("Ground.Simulation")));
    }

    [Fact]
    public void The_science_opens_no_file_and_draws_nothing() =>
        AssertNone(
            Use.InProduct.Where(use => use.IsBy("Ground.Science"))
                .Where(use =>
                    IsFileOrFigure(use) || (use.IsOf("Ground.Formats") && !use.IsOf("Ground.Formats.Contents"))
                )
        );

    [Fact]
    public void The_maths_on_the_board_has_no_file_clock_or_thread() =>
        AssertNone(
            Use.InProduct.Where(use => use.IsBy("Numerics")).Where(use => IsFileOrFigure(use) || IsClockOrThread(use))
        );

    [Fact]
    public void A_circle_and_an_upward_use_are_found()
    {
        Use[] circle =
        [
            new("ChlEdge.A.X", "ChlEdge.B.Deep.Y"),
            new("ChlEdge.B.Y", "ChlEdge.C.Z"),
            new("ChlEdge.C.Z", "ChlEdge.A.X"),
        ];
        var graph = new FolderGraph([
            .. circle,
            new("ChlEdge.D.W", "ChlEdge.A.X"),
            new("ChlEdge.A.X", "System.String"),
        ]);

        Assert.Equal(circle, graph.OnCircles());
        Assert.Equal(circle[..2], graph.Against("ChlEdge", ["A", "B", "C", "D"]));
    }

    private static bool IsFileOrFigure(Use use) =>
        use.Used
            is "System.IO.File"
                or "System.IO.Directory"
                or "System.IO.FileStream"
                or "System.Console"
                or "ChlEdge.Text.Files.InputFile"
                or "ChlEdge.Text.Files.OutputFile"
                or "ChlEdge.Text.Files.TextFile"
        || use.Used.StartsWith("ScottPlot.", StringComparison.Ordinal);

    private static bool IsClockOrThread(Use use) =>
        use.Used
            is "System.TimeProvider"
                or "System.Diagnostics.Stopwatch"
                or "System.Threading.Thread"
                or "System.Linq.ParallelEnumerable"
        || use.Used.StartsWith("System.Threading.Tasks.", StringComparison.Ordinal);

    private static void AssertNone(IEnumerable<Use> uses)
    {
        string found = string.Join('\n', uses);
        Assert.True(found.Length == 0, found);
    }
}
