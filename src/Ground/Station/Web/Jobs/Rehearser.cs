using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>What the station has read for a rehearsal.</summary>
/// <param name="Period">The days that the real mission is for.</param>
/// <param name="Archive">The images.</param>
/// <param name="AddChart">Gives a prior the sea floor, if a chart was named.</param>
internal sealed record RehearsalInputs(MissionPeriod Period, Archive Archive, Func<Prior, Prior> AddChart);

/// <summary>
/// Simulates a mission. A simulation runs a station of its own, so whoever starts the web server supplies this.
/// </summary>
internal delegate JobResult Rehearser(RehearsalRequest request, RehearsalInputs inputs, JobContext job);
