namespace ChlEdge.Ground.Station.Web.Jobs;

internal enum JobState
{
    Waiting,
    Running,
    Done,
    Failed,
    Cancelled,
}
