namespace FastHS.Theories;

/// <summary>How the two spins' matrices are related.</summary>
internal enum SpinRelation
{
    /// <summary>
    /// They are not: U &gt; 0 away from half filling, a frustrated T, or a trial state whose spins differ. The sign
    /// varies.
    /// </summary>
    Independent,

    /// <summary>
    /// U &gt; 0 at half filling: H↓[i,j] = δ_ij − ε_i·ε_j·conj(H↑[j,i]), with ε = ±1 on the sublattices.
    /// </summary>
    ParticleHole,

    /// <summary>U ≤ 0: H↓ = H↑.</summary>
    Equal,
}
