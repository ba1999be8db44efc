using System.Numerics;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>Checks on what a request gives.</summary>
internal static class RequestBounds
{
    public static T Check<T>(string name, T value, T least, T most)
        where T : INumber<T>
    {
        new Bounds(double.CreateChecked(least), double.CreateChecked(most)).Check(name, double.CreateChecked(value));
        return value;
    }

    public static DateTimeOffset? Check(string name, DateTimeOffset? time) =>
        time is null or { Year: >= 1900 and < 2200 }
            ? time
            : throw new InputException($"{name} is a time from 1900 to 2199.");
}
