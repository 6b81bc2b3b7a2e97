using FastHS.Runner.Output;

namespace FastHS.Tests.Runner.Output;

public class NotationTests
{
    [Theory]
    [InlineData(0.0184831, 1.2e-5, "0.018483(12)")]
    [InlineData(-12.34, 1.51, "-12.3(1.5)")]
    [InlineData(123.4, 15.1, "123(15)")]
    [InlineData(12347, 151, "1.235(15)e4")]
    [InlineData(1.84831e-7, 1.2e-10, "1.8483(12)e-7")]
    [InlineData(0.5, 0.0999, "0.50(10)")]
    [InlineData(0, 0.012, "0.000(12)")]
    [InlineData(1e-9, 0.012, "0.000(12)")]
    [InlineData(2e160, 3.1e160, "2.0(3.1)e160")]
    [InlineData(0.1, 0, "0.1")]
    [InlineData(0.25, double.NaN, "0.25")]
    [InlineData(double.NaN, 1, "-")]
    public void TheErrorGivesTheLastTwoDigits(double mean, double error, string expected) => Assert.Equal(expected, Notation.Of(mean, error));

    [Fact]
    public void AComplexMeanShowsBothErrors() =>
        Assert.Equal("0.500(10) - 0.250(20)i", Notation.Of(new(0.5, 0.01) { MeanImaginary = -0.25, ErrorImaginary = 0.02 }));
}
