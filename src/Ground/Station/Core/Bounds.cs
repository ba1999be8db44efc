using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

/// <summary>The least and the most that a number in a request may be.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    /// <summary>Returns the value, or refuses it under the name that the user knows it by.</summary>
    public double Check(string name, double value) =>
        value >= Least && value <= Most
            ? value
            : throw new InputException($"{name} is from {Least} to {Most}, and {value} was given.");
}
