namespace ChlEdge.Architecture.Tests;

/// <summary>A use, seen from the folder in which the two types' paths part. A folder's own files count as ".".</summary>
internal sealed record Edge(string Parent, string From, string To, Use Use);

/// <summary>How sibling folders use each other, at every depth.</summary>
internal sealed class FolderGraph(IEnumerable<Use> uses)
{
    private readonly List<Edge> _edges = [.. uses.Select(EdgeOf).OfType<Edge>()];

    /// <summary>The uses of a later folder by an earlier one, and those of any folder that has no place in the order.</summary>
    public IEnumerable<Use> Against(string parent, string[] order) =>
        from edge in _edges
        where edge.Parent == parent
        let used = Array.IndexOf(order, edge.To)
        where used < 0 || Array.IndexOf(order, edge.From) < used
        select edge.Use;

    /// <summary>One use for each pair of folders that lie on a circle.</summary>
    public IEnumerable<Use> OnCircles()
    {
        Edge[] pairs = [.. _edges.DistinctBy(edge => (edge.Parent, edge.From, edge.To))];
        return pairs.Where(edge => Reaches(edge.Parent, edge.To, edge.From, [])).Select(edge => edge.Use);

        bool Reaches(string parent, string from, string to, HashSet<string> seen) =>
            from == to
            || (
                seen.Add(from)
                && pairs.Any(next => next.Parent == parent && next.From == from && Reaches(parent, next.To, to, seen))
            );
    }

    private static Edge? EdgeOf(Use use)
    {
        string[] from = PathOf(use.User);
        string[] to = PathOf(use.Used);
        int shared = from.AsSpan().CommonPrefixLength(to);
        bool isWithinProduct = shared > 0 && from[0] == "ChlEdge";
        return isWithinProduct && shared < from.Length
            ? new(string.Join('.', from[..shared]), from[shared], to[shared], use)
            : null;
    }

    private static string[] PathOf(string type) => [.. type.Split('.')[..^1], "."];
}
