using System.Net;
using System.Text;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>A page that needs no other file and runs no script. Every string given to it is shown as text.</summary>
internal sealed class HtmlReport(string title)
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
        h2 { border-bottom: 2px solid #0072b2; margin-top: 2.5rem; }
        .table { overflow-x: auto; margin: 1rem 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { border-bottom: 1px solid #d5dae1; padding: .3rem .8rem; text-align: left; vertical-align: top; }
        figure { margin: 1.5rem 0; break-inside: avoid; }
        figcaption { color: #4a5565; font-size: .9rem; }
        img { max-width: 100%; }
        .warning { background: #fff4e5; border-left: 4px solid #d55e00; padding: .5rem .8rem; }
        """;

    private readonly StringBuilder _body = new();

    public HtmlReport Heading(string text) => Add(Element("h2", text));

    public HtmlReport Subheading(string text) => Add(Element("h3", text));

    public HtmlReport Paragraph(string text) => Add(Element("p", text));

    public HtmlReport Warning(string text) => Add($"<p class=\"warning\">{Escape(text)}</p>");

    public HtmlReport List(IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => Element("li", item)))}</ul>");

    public HtmlReport Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Add(
            $"<div class=\"table\"><table>\n{Row("th", header)}{string.Concat(rows.Select(row => Row("td", row)))}</table></div>"
        );

    /// <summary>A picture from <see cref="Figure.Png"/>, held in the page itself.</summary>
    public HtmlReport Picture(byte[] png, string caption) =>
        Add(
            $"<figure><img alt=\"{Escape(caption)}\" src=\"data:image/png;base64,{Convert.ToBase64String(png)}\">{Element("figcaption", caption)}</figure>"
        );

    public void Save(string path) => OutputFile.WriteText(path, text => text.Write(ToString()));

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            {Element("title", title)}
            <style>
            {Style}
            </style>
            </head>
            <body>
            {Element("h1", title)}
            {_body}</body>
            </html>

            """;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>";

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>\n";

    private HtmlReport Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
