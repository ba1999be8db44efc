using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ChlEdge.Tests.Support;

/// <summary>Waits on a condition, for long enough that only a fault can make it time out.</summary>
internal static class Eventually
{
    public static async Task TrueAsync(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string text = ""
    )
    {
        for (var elapsed = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(elapsed.Elapsed < TimeSpan.FromMinutes(2), $"This never came true: {text}");
        }
    }
}
