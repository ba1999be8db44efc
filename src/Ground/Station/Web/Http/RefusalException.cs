using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>A request that will not be carried out, with its HTTP status.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}
