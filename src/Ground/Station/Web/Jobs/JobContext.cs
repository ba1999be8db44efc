using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>What a job's work is given.</summary>
/// <param name="Folder">Whatever it writes here can be downloaded.</param>
/// <param name="Log">Takes steps and warnings, as the command line prints them.</param>
/// <param name="Cancel">Stops it.</param>
internal sealed record JobContext(string Folder, ILogger Log, CancellationToken Cancel)
{
    public string File(string name) => Path.Combine(Folder, name);
}
