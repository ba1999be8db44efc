using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>
/// One multifrontal Cholesky factorisation that serves every basis function. Delta_k is harmonic, 1 at pinned node k and 0 at
/// the others. The integrals of their products come out of the elimination, so no Delta_k is ever formed.
/// </summary>
internal sealed class LaplaceFactor
{
    private readonly NestedDissection _dissection;
    private readonly CancellationToken _cancel;
    private readonly ConcurrentDictionary<Front, Dense<double>> _weights = new(ReferenceEqualityComparer.Instance);

    public LaplaceFactor(NestedDissection dissection, OpenEdge edge, CancellationToken cancel = default)
    {
        _dissection = dissection;
        Edge = edge;
        _cancel = cancel;
        Stiffness = Condense(AddConductances, (front, matrix) =>
            _weights[front] = SchurElimination.Reduce(matrix, front.Count)
        );
    }

    public OpenEdge Edge { get; }

    /// <summary>The integral of grad Delta_j . grad Delta_k.</summary>
    public Dense<double> Stiffness { get; }

    /// <summary>The integral of Delta_j Delta_k. It costs about two factorisations.</summary>
    public Dense<double> Mass() =>
        Condense(AddVolumes, (front, matrix) => SchurElimination.Carry(matrix, _weights[front]));

    /// <summary>The harmonic field that takes some values at the pinned nodes. It is zero in water that they do not reach.</summary>
    public double[] Extend(ReadOnlySpan<double> pinned)
    {
        double[] byRank = new double[_dissection.Order.Length],
            field = new double[_dissection.Mesh.Nodes];
        pinned.CopyTo(byRank.AsSpan(_dissection.Root.Start));
        _dissection.Root.ForChildren(Substitute);
        for (int rank = 0; rank < byRank.Length; rank++)
        {
            field[_dissection.Order[rank]] = byRank[rank];
        }

        return field;

        Front Substitute(Front front)
        {
            double[] boundary = Array.ConvertAll(front.Boundary, rank => byRank[rank]);
            Dense<double> weights = _weights[front];
            for (int i = 0; i < front.Count; i++)
            {
                byRank[front.Start + i] = -TensorPrimitives.Dot<double>(weights[i], boundary);
            }

            front.ForChildren(Substitute);
            return front;
        }
    }

    /// <summary>Goes up the tree. Each front sums its own terms and what its children left, and then removes its own nodes.</summary>
    private Dense<double> Condense(Action<Front, Dense<double>> addOwnTerms, Action<Front, Dense<double>> eliminate)
    {
        // The shared pool would keep the largest fronts long after the job.
        var pool = ArrayPool<double>.Create(1 << 20, 16);
        return new(Assemble(_dissection.Root), _dissection.Root.Count, _dissection.Root.Count);

        double[] Assemble(Front front)
        {
            _cancel.ThrowIfCancellationRequested();
            double[][] children = front.ForChildren(Assemble);
            double[] storage = pool.Rent(front.Size * front.Size);
            var matrix = new Dense<double>(storage, front.Size, front.Size);
            matrix.Span.Clear();
            addOwnTerms(front, matrix);
            for (int i = 0; i < children.Length; i++)
            {
                Front child = front.Children[i];
                AddAt(
                    matrix,
                    Array.ConvertAll(child.Boundary, front.RowOf),
                    SchurElimination.Outer(new(children[i], child.Size, child.Size), child.Count)
                );
                pool.Return(children[i]);
            }

            if (!ReferenceEquals(front, _dissection.Root))
            {
                eliminate(front, matrix);
            }

            return storage;
        }
    }

    private static void AddAt(Dense<double> matrix, int[] rows, Dense<double> part)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            Span<double> target = matrix[rows[i]],
                source = part[i];
            for (int j = 0; j < rows.Length; j++)
            {
                target[rows[j]] += source[j];
            }
        }
    }

    private void AddConductances(Front front, Dense<double> matrix)
    {
        Span<(int Node, double Conductance)> room = stackalloc (int, double)[BlendMesh.MostLinks];
        for (int i = 0; i < front.Count; i++)
        {
            foreach ((int node, double conductance) in _dissection.Mesh.Links(_dissection.Order[front.Start + i], room))
            {
                matrix[i, i] += node >= 0 || Edge == OpenEdge.Zero ? conductance : 0;
                if (node >= 0 && _dissection.RankOf(node) > front.Start + i)
                {
                    int j = front.RowOf(_dissection.RankOf(node));
                    matrix[i, j] = matrix[j, i] = -conductance;
                }
            }
        }
    }

    private void AddVolumes(Front front, Dense<double> matrix)
    {
        for (int i = 0; i < front.Count; i++)
        {
            matrix[i, i] = _dissection.Mesh.Volume(_dissection.Order[front.Start + i]);
        }
    }
}
