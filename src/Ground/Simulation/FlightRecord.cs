using ChlEdge.Device.Missions;
using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// What a device's store says, with every decision made again by the device's own code. The store is only read.
/// </summary>
/// <param name="Decisions">Each decision, and whether it is the one that the device made.</param>
/// <param name="Readings">The raw readings with their flags, and whether the station has confirmed each.</param>
/// <param name="IsDamaged">Whether some of the store could not be read.</param>
internal sealed record FlightRecord(
    IReadOnlyList<(Decision Decision, bool IsSame)> Decisions,
    IReadOnlyList<(Outcome Outcome, bool IsDelivered)> Readings,
    bool IsDamaged
)
{
    public int DecisionCount => Decisions.Count;

    /// <summary>How many decisions came out as the device made them.</summary>
    public int SameDecisions => Decisions.Count(decision => decision.IsSame);

    /// <summary>The time of the first that did not.</summary>
    public DateTimeOffset? FirstDifference => Decisions.FirstOrDefault(decision => !decision.IsSame).Decision?.Time;

    public int UndeliveredReadings => Readings.Count(reading => !reading.IsDelivered);

    public static FlightRecord Read(string folder, CancellationToken cancel)
    {
        using var disk = new ReadOnlyDisk(folder);
        if (!disk.Exists(DeviceLoop.StoreName))
        {
            throw new InputException($"{folder} holds no {DeviceLoop.StoreName}. Copy the device's whole data folder.");
        }

        try
        {
            using var store = new RecordStore(disk, DeviceLoop.StoreName);
            var outbox = new Outbox(store);
            OutboxQueue queue = outbox[Priority.Readings];
            List<(Outcome, bool)> readings = [];
            foreach (long number in queue.Kept.Numbers())
            {
                readings.AddRange(
                    outbox.Reading(number) is { } outcome ? [(outcome, !queue.Owed.Contains(number))] : []
                );
            }

            List<(Decision, bool)> decisions =
            [
                .. JournalReplay.Decisions(store).TakeWhile(_ => !cancel.IsCancellationRequested),
            ];
            cancel.ThrowIfCancellationRequested();
            return store.Bytes > 0
                ? new(decisions, readings, store.SetAside.Count > 0)
                : throw new InputException(
                    $"nothing can be read from {folder}. Copy {DeviceLoop.StoreName} and "
                        + $"{PageFile.LogName(DeviceLoop.StoreName)} while the device is stopped."
                );
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{folder} cannot be replayed: {error.Message}", error);
        }
    }
}
