using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>Whether a part works. The log hears of each change, and not of each repeat.</summary>
internal sealed class PartHealth(string part, ILogger log)
{
    private string? _problem;

    /// <summary>What is wrong, or null.</summary>
    public string? Problem => _problem;

    public void Fail(string problem)
    {
        if (Interlocked.Exchange(ref _problem, problem) != problem)
        {
            log.Warn($"{part}: {problem}");
        }
    }

    public void Recover()
    {
        if (Interlocked.Exchange(ref _problem, null) is not null)
        {
            log.Inform($"{part}: working again");
        }
    }

    public void Report(string? problem)
    {
        if (problem is null)
        {
            Recover();
        }
        else
        {
            Fail(problem);
        }
    }

    /// <summary>Does something with the part, and says whether it worked.</summary>
    public bool Try(Action use)
    {
        try
        {
            use();
            Recover();
            return true;
        }
        catch (IOException error)
        {
            Fail(error.Message);
            return false;
        }
    }
}
