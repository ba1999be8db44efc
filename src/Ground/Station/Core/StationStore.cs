using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// The station's store and its one lock. What a change has to tell devices and listeners is held back until the change
/// has been committed.
/// </summary>
internal sealed class StationStore(RecordStore records, ILogger log) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly List<StationChange> _changes = [];
    private readonly List<Publication> _mail = [];
    private int _damageSeen;

    /// <inheritdoc cref="GroundStation.Changed"/>
    public event Action<StationChange>? Changed;

    /// <inheritdoc cref="GroundStation.Sending"/>
    public event Action<Publication>? Sending;

    /// <summary>
    /// Raised inside the lock when records have been lost, so that memory no longer matches the store.
    /// </summary>
    public event Action? Damaged;

    public RecordStore Records => records;

    /// <inheritdoc cref="GroundStation.Problem"/>
    public string? Problem { get; private set; }

    /// <summary>Tells the listeners, after the commit.</summary>
    public void Announce(string device, object item) => _changes.Add(new(device, item));

    /// <summary>Sends a message, if the commit succeeds.</summary>
    public void Post(Publication message) => _mail.Add(message);

    /// <summary>Takes the records as they now stand. Mail that was written from the old ones is dropped.</summary>
    public void StartAfresh()
    {
        _damageSeen = records.SetAside.Count;
        _mail.Clear();
    }

    public T Read<T>(Func<T> query)
    {
        lock (_lock)
        {
            return query();
        }
    }

    /// <summary>Makes a change that someone asked for, and fails if it could not be made durable.</summary>
    public T Save<T>(Func<T> change)
    {
        T result = default!;
        Transact(() => result = change());
        return Problem is { } problem
            ? throw new JobException(
                $"this is in the station's memory alone, since its store cannot be written: {problem}"
            )
            : result;
    }

    /// <summary>Makes a change and commits it, and only then tells the devices and the listeners.</summary>
    public void Transact(Action change)
    {
        StationChange[] changes;
        Publication[] mail;
        lock (_lock)
        {
            change();
            bool isDurable = Commit();
            changes = [.. _changes];
            mail = isDurable ? [.. _mail] : [];
            _changes.Clear();
            _mail.Clear();
        }

        Array.ForEach(mail, message => Sending?.Invoke(message));
        Array.ForEach(changes, item => Changed?.Invoke(item));
    }

    public void Dispose()
    {
        lock (_lock)
        {
            records.Fold();
            records.Dispose();
        }
    }

    private bool Commit()
    {
        bool isDurable = records.Commit();
        if (records.SetAside.Count > _damageSeen)
        {
            log.Warn(
                "the store was damaged. "
                    + $"It has been set aside as {records.SetAside[^1]}, and its sound records recovered."
            );
            Damaged?.Invoke();
            isDurable = records.Commit();
        }

        if (Problem != records.Problem)
        {
            Problem = records.Problem;
            string? warning = Problem is null
                ? null
                : $"the store cannot be written, so devices are keeping their readings: {Problem}";
            log.ProblemChanged(warning, "The store can be written again.");
        }

        return isDurable;
    }
}
