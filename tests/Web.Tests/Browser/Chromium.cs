using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace ChlEdge.Web.Tests.Browser;

/// <summary>Debian's Chromium, or the one that CHROMIUM names.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>A page this narrow is given a touch screen.</summary>
    public const int PhoneWidth = 360;

    private const int PatienceMs = 90_000;

    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    public async Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium" }
        );
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    /// <summary>Takes some steps on a page, which must log no error and ask no other server for anything.</summary>
    internal async Task VisitAsync(string url, string view, Func<IPage, Task> steps, int width = 1280)
    {
        ConcurrentQueue<string> faults = [];
        await using IBrowserContext context = await _browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                TimezoneId = "Pacific/Auckland",
                HasTouch = width <= PhoneWidth,
            }
        );
        context.SetDefaultTimeout(PatienceMs);
        await context.RouteAsync(
            address => !address.StartsWith($"{url}/", StringComparison.Ordinal),
            route =>
            {
                faults.Enqueue($"asked for {route.Request.Url}");
                return route.AbortAsync();
            }
        );
        IPage page = await context.NewPageAsync();
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
            {
                faults.Enqueue($"{message.Text} at {message.Location}");
            }
        };

        await page.GotoAsync($"{url}/#/{view}");
        await steps(page);

        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }
}

internal static class PageSteps
{
    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector, new() { HasText = text }).First).ToBeVisibleAsync();

    /// <summary>Clicks the drawn field, at shares of its width and height from the top left.</summary>
    public static async Task ClickFieldAsync(this IPage page, float across, float down)
    {
        LocatorBoundingBoxResult box = (await page.Locator(".field-layer").First.BoundingBoxAsync())!;
        await page.Mouse.ClickAsync(box.X + (across * box.Width), box.Y + (down * box.Height));
    }

    /// <summary>Types places into the bar over a map that is waiting for some.</summary>
    public static async Task TypePlacesAsync(this IPage page, params string[] places)
    {
        foreach (string place in places)
        {
            await page.GetByLabel("Type a latitude and longitude").FillAsync(place);
            await page.Keyboard.PressAsync("Enter");
        }
    }

    /// <summary>Presses Tab until a control has the focus, and then Enter.</summary>
    public static async Task KeyToAsync(this ILocator control)
    {
        for (
            int presses = 0;
            !await control.EvaluateAsync<bool>("control => control === document.activeElement");
            presses++
        )
        {
            Assert.True(presses < 60, $"Tab does not reach {control}");
            await control.Page.Keyboard.PressAsync("Tab");
        }

        await control.Page.Keyboard.PressAsync("Enter");
    }
}
