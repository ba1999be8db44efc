namespace ChlEdge.Compatibility.Tests;

public sealed class SimulationOutputTests
{
    [Fact]
    public async Task Simulations_keep_their_keys()
    {
        using var recorder = new Recorder();

        await recorder.RunAsync("chledge simulate @sea.csv --days 1 --moorings 1 --work 10 --out @out/mission.png");
        await recorder.RunAsync("chledge simulate @sea.csv --box 60,20,60.17,20.17 --days 0.5 --compare 1 --work 0");
        await recorder.RunAsync("chledge demo --out @out/demo.png");
        await using var demo = new RunningCommand(recorder.Scratch, "chledge demo --serve --http 127.0.0.1:0 --json");
        await demo.AddressAsync("http");
        recorder.Surface.AddJson("chledge demo --serve", (await demo.StopAsync()).Json);

        recorder.Surface.AssertKeeps("output-simulation.txt");
    }
}
