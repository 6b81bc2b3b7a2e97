namespace FastHS.Tests.MonteCarlo;

public class RandomLanesTests
{
    [Fact]
    public void EveryLaneFollowsThePublishedSequence()
    {
        // xoshiro256++ from the state 1, 2, 3, 4.
        ulong[] expected =
            [41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162];
        for (int lane = 0; lane < 8; lane++)
        {
            RandomLanes<Lanes8> random = default;
            random[lane] = new RandomState(1, 2, 3, 4);
            foreach (ulong word in expected)
                Assert.Equal(Math.ScaleB((word >> 12) + 0.5, -52), random.Uniform()[lane]);
        }
    }

    [Fact]
    public void FillingASpanDrawsTheSameNumbers()
    {
        RandomLanes<Lanes1> filled = new() { [0] = RandomState.For(3, 0) }, drawn = filled;
        double[] numbers = new double[37];
        filled.Fill(0, numbers);
        foreach (double number in numbers)
            Assert.Equal(drawn.Uniform()[0], number);
        Assert.Equal(drawn[0], filled[0]);
    }

    [Fact]
    public void NeighbouringSeedsAndChainsShareNoNumbers()
    {
        HashSet<double> seen = [];
        RandomLanes<Lanes1> random = default;
        for (int stream = 0; stream < 400; stream++)
        {
            random[0] = RandomState.For((ulong)stream / 20, stream % 20);
            for (int i = 0; i < 200; i++)
                Assert.True(seen.Add(random.Uniform()[0]));
        }
    }

    [Fact]
    public void NormalDeviatesHaveTheNormalMoments()
    {
        const int Count = 400_000;
        RandomLanes<Lanes1> random = default;
        random[0] = RandomState.For(1, 0);
        double[] values = [.. Enumerable.Range(0, Count).Select(_ => random.Normal()[0])];
        foreach ((int power, double mean, double variance) in new[] { (1, 0.0, 1.0), (2, 1, 2), (3, 0, 15),
            (4, 3, 96) })
            Assert.Equal(mean, values.Average(z => Math.Pow(z, power)), 4 * Math.Sqrt(variance / Count));
    }
}
