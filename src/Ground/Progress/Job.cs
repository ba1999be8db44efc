using System.Diagnostics;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Progress;

/// <summary>How a long calculation says where it is and learns that it must stop. One that ends quickly says nothing.</summary>
internal sealed class Job(ILogger log, CancellationToken cancel = default)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _silence = Stopwatch.StartNew();
    private readonly Lock _lock = new();

    public ILogger Log => log;

    public CancellationToken Cancel => cancel;

    /// <summary>Where a job that repeats its stages has got to, such as "fit 2 of 5". It starts each line of progress.</summary>
    public string? Round { get; set; }

    /// <summary>A job that tells nobody how it goes.</summary>
    public static Job Quiet(CancellationToken cancel = default) => new(NullLogger.Instance, cancel);

    /// <summary>Marks the start of a stage whose steps cannot be counted.</summary>
    public void Begin(string stage)
    {
        cancel.ThrowIfCancellationRequested();
        log.Step(stage);
    }

    /// <summary>Marks a step, from any thread.</summary>
    public void At(string stage, int step, int steps)
    {
        cancel.ThrowIfCancellationRequested();
        lock (_lock)
        {
            if (_silence.Elapsed >= Interval)
            {
                log.Inform($"{(Round is null ? "" : $"{Round}, ")}{stage}: {step} of {steps}");
                _silence.Restart();
            }
        }
    }

    /// <summary>Runs a step for each index on all cores. Each thread has a workspace of its own.</summary>
    public void For<TWorkspace>(string stage, int steps, Func<TWorkspace> workspace, Action<int, TWorkspace> run)
    {
        int begun = 0;
        var options = new ParallelOptions
        {
            CancellationToken = cancel,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, Math.Min(steps, Environment.ProcessorCount), options, _ =>
        {
            TWorkspace own = workspace();
            for (int step; (step = Interlocked.Increment(ref begun)) <= steps; )
            {
                At(stage, step, steps);
                run(step - 1, own);
            }
        });
    }

    /// <summary>Makes a value for each index on all cores.</summary>
    public T[] Map<T>(string stage, int steps, Func<int, T> make)
    {
        var results = new T[steps];
        For(stage, steps, () => results, (step, into) => into[step] = make(step));
        return results;
    }
}
