using System.Security.Cryptography;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>Runs long jobs, two at a time, and keeps the latest results until the station stops.</summary>
internal sealed class JobBoard(string dataFolder, FileShelf shelf) : IAsyncDisposable
{
    public const int MostUnfinished = 16;

    private const int MostKept = 40;
    private const int MostWarnings = 20;

    private readonly SemaphoreSlim _turns = new(2);
    private readonly List<Entry> _jobs = [];

    /// <summary>For results, and for exports on their way out.</summary>
    public string Folder { get; } = Emptied(Path.GetFullPath(Path.Combine(dataFolder, "jobs")));

    public JobStatus Start(Caller caller, string title, Func<JobContext, JobResult> work)
    {
        lock (_jobs)
        {
            if (_jobs.Count(job => !job.Task.IsCompleted) >= MostUnfinished)
            {
                throw new RefusalException(
                    StatusCodes.Status429TooManyRequests,
                    $"{MostUnfinished} jobs are waiting already. Try again when some have ended."
                );
            }

            if (_jobs.Count >= MostKept && _jobs.Find(job => job.Task.IsCompleted) is { } oldest)
            {
                _jobs.Remove(oldest);
                Directory.Delete(Path.Combine(Folder, oldest.Status.Id), recursive: true);
            }

            var entry = new Entry(caller.Name)
            {
                Status = new(
                    RandomNumberGenerator.GetHexString(16, lowercase: true),
                    title,
                    JobState.Waiting,
                    "Waiting for another job",
                    [],
                    null
                ),
            };
            _jobs.Add(entry);
            entry.Task = RunAsync(
                entry,
                Directory.CreateDirectory(Path.Combine(Folder, entry.Status.Id)).FullName,
                work
            );
            return entry.Status;
        }
    }

    public JobStatus Status(string id) => Find(id).Status;

    public JobStatus Cancel(Caller caller, string id)
    {
        Entry entry = Find(id);
        if (entry.Owner != caller.Name && caller.Right < Right.Command)
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, $"that job is {entry.Owner}'s.");
        }

        entry.Stop.Cancel();
        return entry.Status;
    }

    /// <summary>Only a name that the job itself listed leads to a file.</summary>
    public string PathOf(string id, string name) =>
        Status(id).Result?.Files.Contains(name) == true
            ? Path.Combine(Folder, id, name)
            : throw new RefusalException(StatusCodes.Status404NotFound, "the job made no such file.");

    public async ValueTask DisposeAsync()
    {
        _jobs.ForEach(job => job.Stop.Cancel());
        await Task.WhenAll(_jobs.Select(job => job.Task));
        _turns.Dispose();
        Emptied(Folder);
    }

    private static string Emptied(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return Directory.CreateDirectory(folder).FullName;
    }

    private static string Sentence(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..].TrimEnd('.');

    private Entry Find(string id)
    {
        lock (_jobs)
        {
            return _jobs.Find(job => job.Status.Id == id)
                ?? throw new RefusalException(
                    StatusCodes.Status404NotFound,
                    $"there is no such job. The latest {MostKept} are kept, until the station stops."
                );
        }
    }

    private async Task RunAsync(Entry entry, string folder, Func<JobContext, JobResult> work)
    {
        CancellationToken cancel = entry.Stop.Token;
        try
        {
            await _turns.WaitAsync(cancel);
            try
            {
                entry.Status = entry.Status with { State = JobState.Running, Step = entry.Status.Title };

                // A thread of its own leaves the pool to the broker and the page.
                JobResult result = await Task.Factory.StartNew(
                    () => work(new(folder, new StatusLog(entry, shelf), cancel)),
                    cancel,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
                cancel.ThrowIfCancellationRequested();
                string[] files =
                [
                    .. Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal),
                ];
                entry.Status = entry.Status with
                {
                    State = JobState.Done,
                    Step = "Done",
                    Result = result with { Files = files },
                };
            }
            finally
            {
                _turns.Release();
            }
        }
        catch (Exception thrown)
        {
            Exception error = thrown is AggregateException many ? many.Flatten().InnerExceptions[0] : thrown;
            string cause = error switch
            {
                InputException or JobException or IOException => shelf.WithoutRoot(error.Message),
                OutOfMemoryException => "out of memory. Try a smaller box or fewer files.",
                _ => $"a fault in ChlEdge: {error.Message}",
            };
            entry.Status = cancel.IsCancellationRequested
                ? entry.Status with
                {
                    State = JobState.Cancelled,
                    Step = "Cancelled.",
                }
                : entry.Status with
                {
                    State = JobState.Failed,
                    Step = cause,
                };
        }
    }

    /// <summary>
    /// Shows what a job logs in its status: warnings and notes in a list, and anything else as its present step.
    /// </summary>
    private sealed class StatusLog(Entry entry, FileShelf shelf) : LineLogger
    {
        protected override void Write(LogSeverity severity, string line)
        {
            string shown = shelf.WithoutRoot(line);
            lock (entry)
            {
                entry.Status =
                    severity <= LogSeverity.Note
                        ? entry.Status with
                        {
                            Warnings = [.. entry.Status.Warnings.Append(shown).Distinct().Take(MostWarnings)],
                        }
                        : entry.Status with
                        {
                            Step = Sentence(shown),
                        };
            }

            // Every step is a chance to stop, even for work that takes no token.
            entry.Stop.Token.ThrowIfCancellationRequested();
        }
    }

    private sealed record Entry(string Owner)
    {
        public required JobStatus Status { get; set; }

        public CancellationTokenSource Stop { get; } = new();

        public Task Task { get; set; } = Task.CompletedTask;
    }
}
