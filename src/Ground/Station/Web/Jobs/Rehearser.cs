using ChlEdge.Ground.Formats.Contents;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>
/// Simulates a mission. A simulation runs a station of its own, so whoever starts the web server supplies this.
/// </summary>
internal delegate JobResult Rehearser(RehearsalRequest request, MissionPeriod period, Archive archive, JobContext job);
