namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>A job as it stands.</summary>
/// <param name="Id">What to ask for it by.</param>
/// <param name="Title">What it does.</param>
/// <param name="State">How far it has come.</param>
/// <param name="Step">What it is doing now, or why it failed.</param>
/// <param name="Warnings">What the command line would have warned of.</param>
/// <param name="Result">What it found, once it is done.</param>
internal sealed record JobStatus(
    string Id,
    string Title,
    JobState State,
    string Step,
    IReadOnlyList<string> Warnings,
    JobResult? Result
);
