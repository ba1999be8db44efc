using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Waypoints;

/// <summary>What a glider does after the last waypoint of its list.</summary>
internal enum ListEnd
{
    /// <summary>It goes back and forth along the same legs, which are the ones that were checked.</summary>
    Retrace,

    /// <summary>It goes straight to the first, along a leg that nothing has checked.</summary>
    Loop,

    /// <summary>The behaviour ends, and so does a stock mission. The glider then drifts.</summary>
    Stop,
}

/// <summary>The arguments of a Slocum's goto_list behaviour, for as much of a route as it has room for.</summary>
internal sealed class GotoList
{
    public const int UsualArrivalM = 100;

    // The limit that Slocum firmware 8.3 lists.
    private const int MostRows = 8;

    private readonly ListEnd _end;
    private readonly int _arrivalM;

    public GotoList(IReadOnlyList<GeoPoint> route, ListEnd end = ListEnd.Retrace, int arrivalM = UsualArrivalM)
    {
        _end = end;
        _arrivalM = arrivalM;
        List<GeoPoint> spaced = Spaced(route);
        int room = end == ListEnd.Retrace ? (MostRows / 2) + 1 : MostRows;
        Waypoints = [.. spaced.Take(room)];
        TooClose = route.Count - spaced.Count;
        LeftOut = spaced.Count - Waypoints.Count;
    }

    /// <summary>The waypoints on the way out.</summary>
    public IReadOnlyList<GeoPoint> Waypoints { get; }

    /// <summary>How many were dropped for lying within the arrival radius of the one before.</summary>
    public int TooClose { get; }

    /// <summary>How many at the end had no room.</summary>
    public int LeftOut { get; }

    /// <summary>What the glider does at the end, as a sentence.</summary>
    public string Ending =>
        _end switch
        {
            ListEnd.Stop => "Its list then ends, and a stock mission ends with it.",
            _ when Waypoints.Count == 1 => "It then stays there until it gets a new list.",
            ListEnd.Loop => "It then goes straight back to the first, and round again.",
            _ => "It then retraces them, back and forth, until it gets a new list.",
        };

    /// <summary>The file, which must be named goto_lNN.ma.</summary>
    public string Text(string name)
    {
        string[] rows = [.. Rows().Select(Row)];
        string title = string.Concat(
            name.Take(40)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or ' ' or '.' ? letter : '_')
        );
        string legs = _end == ListEnd.Stop ? "-2    # once through the list" : "-1    # for ever";
        return $"""
            behavior_name=goto_list
            # ChlEdge route {title}: {Waypoints.Count} of {Waypoints.Count + LeftOut} waypoints
            # {Ending}
            <start:b_arg>
            b_arg: num_legs_to_run(nodim) {legs}
            b_arg: start_when(enum) 0           # at once
            b_arg: list_stop_when(enum) 7       # reached when within the distance below
            b_arg: list_when_wpt_dist(m) {_arrivalM}
            b_arg: initial_wpt(enum) 0
            b_arg: num_waypoints(nodim) {rows.Length}
            <end:b_arg>
            <start:waypoints>
            {string.Join('\n', rows)}
            <end:waypoints>

            """;
    }

    private static string Row(GeoPoint point) =>
        $"{DegreesMinutes.FromDegrees(GeoPoint.Wrap(point.Lon)):0.0000} {DegreesMinutes.FromDegrees(point.Lat):0.0000}";

    private bool AreTooClose(GeoPoint a, GeoPoint b) => 1000 * a.DistanceKm(b) <= _arrivalM;

    /// <summary>
    /// A glider that reaches two waypoints at once may surface for each, or spin through a looped list.
    /// </summary>
    private List<GeoPoint> Spaced(IReadOnlyList<GeoPoint> route)
    {
        List<GeoPoint> spaced = [];
        foreach (GeoPoint point in route)
        {
            if (spaced.Count == 0 || !AreTooClose(spaced[^1], point))
            {
                spaced.Add(point);
            }
        }

        return spaced;
    }

    /// <summary>
    /// After the last row a looping glider makes for the first, which must not be where it already is.
    /// </summary>
    private IEnumerable<GeoPoint> Rows() =>
        _end switch
        {
            ListEnd.Retrace => [.. Waypoints, .. Waypoints.Skip(1).SkipLast(1).Reverse()],
            ListEnd.Loop when Waypoints.Count > 1 && AreTooClose(Waypoints[^1], Waypoints[0]) => Waypoints.SkipLast(1),
            _ => Waypoints,
        };
}
