using System.Numerics;

namespace FastHS.Theories;

/// <summary>Some functions of τ, as the sweeps and the walks that measure them see them.</summary>
internal interface ITimeProbe
{
    /// <summary>Those that take their shares of it, in turn.</summary>
    Wire[] Wires { get; }

    /// <summary>What the engine must follow for it.</summary>
    Followed Parts { get; }

    /// <summary>Measures weight·O where the engine stands. That counts only after <see cref="Keep"/>.</summary>
    void Measure(int slice, Complex weight);

    /// <summary>Adds what was measured at a slice, if anything, with a further factor.</summary>
    /// <remarks>A walk may come nearer to a zero than the digits allow. Its step is then refused, and adds 0.</remarks>
    void Keep(int slice, double factor, bool isOfWalk);
}
