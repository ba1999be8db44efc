namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Nodes that are eliminated together, and the later nodes that they are then coupled to. All are given by rank.</summary>
/// <param name="Start">The first of its own nodes.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Boundary">The later nodes, in rising order.</param>
/// <param name="Children">The two halves that its nodes separate, or none.</param>
internal sealed record Front(int Start, int Count, int[] Boundary, Front[] Children)
{
    // Smaller parts of the tree are not worth a thread.
    private const int SharedWork = 20_000;

    /// <summary>Its own nodes and those of all below it.</summary>
    public int Descendants { get; } = Count + Children.Sum(child => child.Descendants);

    public int Size => Count + Boundary.Length;

    /// <summary>A node's row in this front's matrix.</summary>
    public int RowOf(int rank) => rank < Start + Count ? rank - Start : Count + Boundary.AsSpan().BinarySearch(rank);

    public T[] ForChildren<T>(Func<Front, T> work)
    {
        var results = new T[Children.Length];
        if (Descendants > SharedWork)
        {
            Parallel.For(0, results.Length, i => results[i] = work(Children[i]));
            return results;
        }

        for (int i = 0; i < results.Length; i++)
        {
            results[i] = work(Children[i]);
        }

        return results;
    }
}

/// <summary>
/// George's nested dissection of a mesh: each half of a region comes before the line that separates them. The pinned nodes
/// come last of all, so that eliminating the rest leaves a small dense problem on them alone.
/// </summary>
internal sealed class NestedDissection
{
    private const int LeafNodes = 20;
    private const int TimeAxis = 2;

    private readonly int[] _ranks;

    /// <summary>Orders the water that joins the pinned nodes. Any other water is left out.</summary>
    public NestedDissection(BlendMesh mesh, int[] pinned)
    {
        Mesh = mesh;
        Site[] free = [.. mesh.Reach(pinned).Skip(pinned.Length).Select(node => new Site(node, mesh.Place(node)))];
        Front tree = Split(free, 0, free.Length, mesh.LinksLayers);
        Order = [.. free.Select(site => site.Node), .. pinned];
        _ranks = new int[mesh.Nodes];
        for (int rank = 0; rank < Order.Length; rank++)
        {
            _ranks[Order[rank]] = rank;
        }

        Root = new(free.Length, pinned.Length, [], [WithBoundary(tree)]);
    }

    public BlendMesh Mesh { get; }

    /// <summary>The node of each rank.</summary>
    public int[] Order { get; }

    /// <summary>The front of the pinned nodes, which is never eliminated.</summary>
    public Front Root { get; }

    /// <summary>About the most memory that a factorisation holds: what it keeps, and its largest fronts.</summary>
    public long FactorBytes => sizeof(double) * (Kept(Root) + (4 * Largest(Root)));

    public int RankOf(int node) => _ranks[node];

    private static long Kept(Front front) => ((long)front.Count * front.Boundary.Length) + front.Children.Sum(Kept);

    private static long Largest(Front front) =>
        front.Children.Select(Largest).Append((long)front.Size * front.Size).Max();

    private static Front Split(Site[] all, int start, int count, bool linksLayers)
    {
        if (count <= LeafNodes)
        {
            return new(start, count, [], []);
        }

        // Layers that are not linked part first, and need no separator.
        Span<Site> sites = all.AsSpan(start, count);
        (int axis, int middle) = LongestAxis(sites, linksLayers);
        int below = MoveToFront(sites, axis, int.MinValue, axis == TimeAxis && !linksLayers ? middle : middle - 1);
        int above = MoveToFront(sites[below..], axis, middle + 1, int.MaxValue);
        return new(
            start + below + above,
            count - below - above,
            [],
            [Split(all, start, below, linksLayers), Split(all, start + below, above, linksLayers)]
        );
    }

    private static (int Axis, int Middle) LongestAxis(ReadOnlySpan<Site> sites, bool linksLayers)
    {
        (int Axis, int Middle, int Length) best = (0, 0, -1);
        for (int axis = 0; axis <= TimeAxis; axis++)
        {
            int low = int.MaxValue;
            int high = 0;
            foreach (Site site in sites)
            {
                low = Math.Min(low, site[axis]);
                high = Math.Max(high, site[axis]);
            }

            int toBeat = axis == TimeAxis && !linksLayers ? 0 : best.Length;
            if (high - low > toBeat)
            {
                best = (axis, (low + high) / 2, high - low);
            }
        }

        return (best.Axis, best.Middle);
    }

    private static int MoveToFront(Span<Site> sites, int axis, int low, int high)
    {
        int moved = 0;
        for (int i = 0; i < sites.Length; i++)
        {
            if (sites[i][axis] >= low && sites[i][axis] <= high)
            {
                (sites[moved], sites[i]) = (sites[i], sites[moved]);
                moved++;
            }
        }

        return moved;
    }

    private Front WithBoundary(Front front)
    {
        Front[] children = front.ForChildren(WithBoundary);
        int end = front.Start + front.Count;
        List<int> touched = [];
        Array.ForEach(children, child => touched.AddRange(child.Boundary));
        Span<(int Node, double)> room = stackalloc (int, double)[BlendMesh.MostLinks];
        for (int rank = front.Start; rank < end; rank++)
        {
            foreach ((int node, _) in Mesh.Links(Order[rank], room))
            {
                if (node >= 0 && _ranks[node] >= end)
                {
                    touched.Add(_ranks[node]);
                }
            }
        }

        touched.Sort();
        return front with
        {
            Children = children,
            Boundary = [.. touched.Where((rank, i) => rank >= end && (i == 0 || rank != touched[i - 1]))],
        };
    }

    private readonly record struct Site(int Node, (int Column, int Row, int Layer) Place)
    {
        public int this[int axis] =>
            axis switch
            {
                0 => Place.Column,
                1 => Place.Row,
                _ => Place.Layer,
            };
    }
}
