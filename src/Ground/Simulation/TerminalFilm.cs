using System.Text;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Numerics.Geography;
using ScottPlot;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Plays a rehearsal in a colour terminal: the ocean on the left, and on the right the map as the readings come in.
/// </summary>
internal static class TerminalFilm
{
    private const int Width = 38;
    private const int MostLines = 16;
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(300);

    /// <summary>Whether standard error is a terminal with room for it, whose user has not turned colour off.</summary>
    public static bool CanPlay =>
        !Console.IsErrorRedirected
        && Console.WindowWidth > (2 * Width) + 2
        && Console.WindowHeight > MostLines + 2
        && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static async Task PlayAsync(Rehearsal run, TextWriter terminal, CancellationToken cancel)
    {
        string rewind = "";
        foreach (Snapshot snapshot in run.Planned.History)
        {
            string frame = Frame(run, snapshot);
            await terminal.WriteAsync(rewind + frame);
            rewind = $"\e[{frame.Count('\n')}F";
            await Task.Delay(FrameTime, cancel);
        }
    }

    /// <summary>Each character is two squares: an upper half block in one colour on a background of another.</summary>
    public static string Frame(Rehearsal run, Snapshot snapshot)
    {
        Sea sea = run.Layout.Prior.Sea;
        var scale = ColourScale.Chlorophyll(run.Sea.Truth);
        double step = Math.Max((double)sea.Grid.Columns / Width, sea.Grid.Rows / (2.0 * MostLines));
        int columns = (int)(sea.Grid.Columns / step);
        int lines = (int)(sea.Grid.Rows / step / 2);
        HashSet<(int, int)> track =
        [
            .. run
                .Planned.Readings.SelectMany(own => own)
                .Where(reading => reading.Time <= snapshot.Time)
                .Select(reading => sea.Grid.ToGrid(reading.Position))
                .Select(point => ((int)((point.X + 0.5) / step), (int)((point.Y + 0.5) / step))),
        ];
        var text = new StringBuilder(
            $"The ocean on day {(snapshot.Time - run.Sea.Start).TotalDays:0}".PadRight(columns + 2)
                + $"The map, with an error of {snapshot.Error:0.000}\e[K\n"
        );
        for (int line = lines - 1; line >= 0; line--)
        {
            foreach (bool isMap in (bool[])[false, true])
            {
                for (int column = 0; column < columns; column++)
                {
                    text.Append("\e[38;5;")
                        .Append(Square(column, (2 * line) + 1, isMap))
                        .Append(";48;5;")
                        .Append(Square(column, 2 * line, isMap))
                        .Append("m▀");
                }

                text.Append(isMap ? "\e[0m\n" : "\e[0m  ");
            }
        }

        return text.ToString();

        // Colours are from the 256 that every terminal has: a cube of six levels from 16, and greys from 232.
        int Square(int column, int row, bool isMap)
        {
            const int Land = 248,
                Track = 231;
            int cell = sea.CellAt(new GridPoint(((column + 0.5) * step) - 0.5, ((row + 0.5) * step) - 0.5));
            if (cell < 0 || (isMap && track.Contains((column, row))))
            {
                return cell < 0 ? Land : Track;
            }

            double log10 = isMap ? snapshot.Map[cell].Log10 : run.Layout.Ocean.Log10Chl(cell, snapshot.Time);
            Color colour = scale.Colours.GetColor(Math.Clamp((log10 - scale.Low) / (scale.High - scale.Low), 0, 1));
            return 16 + (36 * Level(colour.R)) + (6 * Level(colour.G)) + Level(colour.B);
        }

        static int Level(byte channel) => channel < 48 ? 0 : Math.Max(1, (channel - 35) / 40);
    }
}
