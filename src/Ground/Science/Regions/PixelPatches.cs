namespace ChlEdge.Ground.Science.Regions;

/// <summary>Finds the patches of an image: pixels of one class that join along their sides.</summary>
internal static class PixelPatches
{
    /// <summary>The pixels of each patch, lowest first. Pixels of a negative class are in none.</summary>
    public static IEnumerable<List<int>> Of(int[] classes, int columns)
    {
        bool[] taken = new bool[classes.Length];
        for (int first = 0; first < classes.Length; first++)
        {
            if (taken[first] || classes[first] < 0)
            {
                continue;
            }

            List<int> patch = [];
            Take(first);
            for (int next = 0; next < patch.Count; next++)
            {
                int pixel = patch[next],
                    column = pixel % columns;
                Take(pixel - columns);
                Take(pixel + columns);
                Take(column > 0 ? pixel - 1 : -1);
                Take(column < columns - 1 ? pixel + 1 : -1);
            }

            yield return patch;

            void Take(int pixel)
            {
                if (pixel >= 0 && pixel < classes.Length && !taken[pixel] && classes[pixel] == classes[first])
                {
                    taken[pixel] = true;
                    patch.Add(pixel);
                }
            }
        }
    }
}
