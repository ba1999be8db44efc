namespace ChlEdge.Link.Delivery;

internal static class Url
{
    /// <summary>A whole address with a host that could be looked up and no user, or else null.</summary>
    public static Uri? Parse(string text)
    {
        try
        {
            // Uri accepts a host that no name server would, and objects only when it is first asked for.
            return new Uri(text, UriKind.Absolute) is { UserInfo: "", IdnHost.Length: > 0 } address ? address : null;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }

    /// <summary>As <see cref="Parse"/>, for http and https alone.</summary>
    public static Uri? ParseWeb(string text) => Parse(text) is { Scheme: "http" or "https" } address ? address : null;
}
