using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>All that the filter, the smoother and EM need of a model. A larger ecosystem model could stand here too.</summary>
internal interface IDynamics
{
    /// <summary>Carries each state, a row of the matrix, from one time to a later one.</summary>
    void Advance(Dense<double> members, double fromDay, double toDay);
}
