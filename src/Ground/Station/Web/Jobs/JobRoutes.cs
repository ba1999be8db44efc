using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Numerics.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>A job changes nothing at sea or on the shelf, so the right to view is enough to run one.</summary>
internal static class JobRoutes
{
    public static void Map(
        RouteGroupBuilder jobs,
        JobBoard board,
        ArchiveCache archives,
        PackJobs packs,
        Rehearser rehearser,
        TimeProvider clock
    )
    {
        var workbench = new Workbench(archives);
        jobs.WithMetadata(Right.View);
        Starts<WorkRequest>("image", "Loading the image", workbench.Image);
        Starts<WorkRequest>("covariance", "Fitting the covariance", workbench.Covariance);
        Starts<WorkRequest>("merge", "Merging", workbench.Merge);
        Starts<WorkRequest>("blend", "Blending", workbench.Blend);
        Starts<WorkRequest>("sites", "Finding sites", workbench.Sites);
        Starts<PackRequest>("pack", "Building a pack", packs.Build);
        Starts<RehearsalRequest>("rehearsal", "Rehearsing", Rehearse);
        jobs.MapGet("/{id}", board.Status).WithSummary("How far a job has come, and its result.");
        jobs.MapDelete("/{id}", board.Cancel).WithSummary("Cancels a job.");
        jobs.MapGet("/{id}/files/{name}", (string id, string name) =>
                TypedResults.PhysicalFile(board.PathOf(id, name), FileRoutes.Binary, name)
            )
            .Produces<Stream>(contentType: FileRoutes.Binary)
            .WithSummary("A file that a job made.");

        JobResult Rehearse(RehearsalRequest request, JobContext job)
        {
            var period = MissionPeriod.Of(request.From, request.Days, clock);
            Func<Prior, Prior> addChart = archives.Charting(request.Depth, job);
            return rehearser(
                request,
                new(period, archives.Read(request.Images, request.Box, null, job), addChart),
                job
            );
        }

        void Starts<TRequest>(string kind, string title, Func<TRequest, JobContext, JobResult> work) =>
            jobs.MapPost($"/{kind}", (Caller caller, TRequest request) =>
                    board.Start(caller, title, job => work(request, job))
                )
                .WithSummary($"Starts a job: {title.ToLowerInvariant()}.");
    }
}
