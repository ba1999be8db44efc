using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>
/// Maps of what the whole fleet knows, made by the estimator that each device runs, with a sensor for each device.
/// </summary>
internal sealed class FleetMapper(GroundStation station, string packFolder)
{
    // A reading costs about the square of the state's size. This much takes a fifth of a second, so past it readings
    // are thinned.
    private const double Work = 3e8;
    private const int MostSensors = 128;
    private const double LongestMemoryDays = 120;

    public PackLibrary Packs { get; } = new(station, packFolder);

    /// <summary>The area with the most devices comes first.</summary>
    public IReadOnlyList<Area> Areas() =>
        [
            .. from device in station.Devices()
            let history = Packs.HistoryOf(device)
            let pack = Packs.Find(history.LastOrDefault()?.PackId ?? 0)
            where pack is not null
            orderby history[^1].Sent
            group (device.Name, History: history, Pack: pack) by Area.IdOf(pack.Prior.Sea.Grid) into members
            orderby members.Count() descending, members.Key
            select new Area(
                members.Key,
                members
                    .Select(member => member.Pack)
                    .Where(pack => pack.Prior.ValidFrom == members.Last().Pack.Prior.ValidFrom)
                    .OrderBy(pack => Pack.VersionOf(pack.Bytes))
                    .Last(),
                [.. members.Select(member => member.Name)],
                [.. members.SelectMany(member => member.History).OrderBy(inForce => inForce.Sent)]
            ),
        ];

    /// <summary>An area as it was at a time, from the pack of that time. By default, the first area.</summary>
    public FleetMap Map(string? areaId, DateTimeOffset time)
    {
        Area area = Areas().FirstOrDefault(area => (areaId ?? area.Id) == area.Id)
            ?? throw new InputException(
                areaId is null
                    ? "there is no map until a device has been sent a pack."
                    : $"there is no area '{areaId}'."
            );
        (PackInForce inForce, KnownPack pack) = area
            .History.Where(inForce => inForce.Sent <= time)
            .Reverse()
            .Concat(area.History)
            .Select(inForce => (inForce, Pack: Packs.Find(inForce.PackId) ?? area.Pack))
            .First(held => Area.IdOf(held.Pack.Prior.Sea.Grid) == area.Id);
        return new(pack.Prior, time, Merge(pack.Prior, inForce.Includes, time).Map(time));
    }

    /// <summary>
    /// Merges the readings that were taken in a prior's sea after one time and up to another, whoever took them.
    /// </summary>
    public Belief Merge(Prior prior, DateTimeOffset? after, DateTimeOffset until)
    {
        // As on board, readings from before the prior count for as long as the residual remembers them.
        double memoryDays = Math.Min(
            LongestMemoryDays,
            3 * prior.Modes.Select(mode => mode.DecayDays).Append(prior.Residual.DecayDays).Max()
        );
        DateTimeOffset from = new[]
        {
            until.AddDays(-memoryDays),
            prior.ValidFrom.AddDays(-Math.Min(memoryDays, 2 * prior.Residual.DecayDays)),
            after?.AddSeconds(1) ?? default,
        }.Max();
        bool IsUsable(LoggedReading reading) =>
            !reading.IsRejected && reading.Position.IsValid && prior.Sea.CellNear(reading.Position) >= 0;
        string[] devices =
        [
            .. station
                .Devices()
                .Select(device => device.Name)
                .Where(name => station.Readings(name, from, until, most: 64).Any(IsUsable)),
        ];

        var settings = new EstimatorSettings { Sensors = Math.Clamp(devices.Length, 1, MostSensors) };
        double size = prior.Modes.Count + (3 * settings.Sensors) + settings.Places;
        int most = (int)Math.Ceiling(Work / (size * size * Math.Max(1, devices.Length)));
        var estimator = new Estimator(prior, settings);
        foreach (
            (LoggedReading reading, int sensor) in devices
                .SelectMany(
                    (name, index) =>
                        station
                            .Readings(name, from, until, most)
                            .Where(IsUsable)
                            .Select(reading => (reading, index % MostSensors))
                )
                .OrderBy(next => next.reading.Seconds)
        )
        {
            estimator.Assimilate(reading.Reading, sensor);
        }

        estimator.Flush();
        return estimator.Belief;
    }
}
