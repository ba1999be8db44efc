using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Siting;

internal enum Optimiser
{
    Annealing,
    Genetic,
}

/// <summary>One run of a search for the network of greatest gain. A network is a list of different places.</summary>
internal sealed class NetworkSearch(
    CandidatePlaces places,
    Func<int[], double> gainOf,
    SplitMix random,
    CancellationToken cancel
)
{
    private const int Population = 60;
    private const int Elite = 2;

    public (int[] Network, double Gain) Run(Optimiser optimiser, int count) =>
        Polish(optimiser == Optimiser.Annealing ? Anneal(count) : Evolve(count));

    private (int[] Network, double Gain) Rate(int[] network)
    {
        cancel.ThrowIfCancellationRequested();
        return (network, gainOf(network));
    }

    private (int[] Network, double Gain) Anneal(int count)
    {
        (int[] Network, double Gain) now = Rate(places.Draw(count, random)),
            best = now;

        // It starts hot enough to accept what a random move usually costs, and ends a thousand times cooler.
        double hot = Enumerable
            .Range(0, 50)
            .Average(_ => Math.Abs(Rate(places.Mutate(now.Network, random)).Gain - now.Gain));
        int moves = Math.Clamp(3000 * count, 10_000, 40_000);
        for (int move = 0; move < moves; move++)
        {
            (int[] Network, double Gain) tried = Rate(places.Mutate(now.Network, random));
            double temperature = hot * Math.Pow(1e-3, (double)move / moves);
            now = tried.Gain - now.Gain >= temperature * Math.Log(random.NextDouble()) ? tried : now;
            best = now.Gain > best.Gain ? now : best;
        }

        return best;
    }

    private (int[] Network, double Gain) Evolve(int count)
    {
        (int[] Network, double Gain)[] ranked = Rank(
            Enumerable.Range(0, Population).Select(_ => Rate(places.Draw(count, random)))
        );
        for (int generation = 0; generation < Math.Clamp(40 * count, 150, 300); generation++)
        {
            ranked = Rank(
                ranked
                    .Take(Elite)
                    .Concat(
                        Enumerable
                            .Range(Elite, Population - Elite)
                            .Select(_ => Rate(places.Mutate(Cross(Parent(), Parent()), random)))
                    )
            );
        }

        return ranked[0];

        // The better of two drawn at random.
        int[] Parent() => ranked[Math.Min(random.Next(Population), random.Next(Population))].Network;

        static (int[] Network, double Gain)[] Rank(IEnumerable<(int[] Network, double Gain)> networks) =>
            [.. networks.OrderByDescending(rated => rated.Gain)];
    }

    /// <summary>One parent's sensors south of a cut and the other's north of it, since places are numbered from the south.</summary>
    private int[] Cross(int[] mother, int[] father)
    {
        int cut = random.Next(mother.Length + 1);
        return [.. mother.Order().Take(cut).Concat(father.OrderDescending()).Distinct().Take(mother.Length).Order()];
    }

    /// <summary>Steps sensors to the next place for as long as that helps.</summary>
    private (int[] Network, double Gain) Polish((int[] Network, double Gain) best)
    {
        for (double before = double.NegativeInfinity; best.Gain > before; )
        {
            before = best.Gain;
            for (int step = 0; step < 9 * best.Network.Length; step++)
            {
                int sensor = step / 9,
                    place = places.Beside(best.Network[sensor], (step % 3) - 1, (step / 3 % 3) - 1);
                if (place >= 0 && !best.Network.Contains(place))
                {
                    (int[] Network, double Gain) tried = Rate([
                        .. best.Network[..sensor],
                        place,
                        .. best.Network[(sensor + 1)..],
                    ]);
                    best = tried.Gain > best.Gain ? tried : best;
                }
            }
        }

        return best;
    }
}
