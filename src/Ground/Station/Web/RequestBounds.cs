using System.Numerics;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web;

/// <summary>Checks on what a request gives.</summary>
internal static class RequestBounds
{
    public static T Check<T>(string name, T value, T least, T most)
        where T : INumber<T> =>
        value >= least && value <= most
            ? value
            : throw new InputException($"{name} is from {least} to {most}, and {value} was given.");

    public static DateTimeOffset? Check(string name, DateTimeOffset? time) =>
        time is null or { Year: >= 1900 and < 2200 }
            ? time
            : throw new InputException($"{name} is a time from 1900 to 2199.");
}
