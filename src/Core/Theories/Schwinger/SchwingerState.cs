namespace FastHS.Theories;

/// <summary>A view of a chain's state: its configuration, and what its updates remember.</summary>
internal readonly ref struct SchwingerState<T>
    where T : unmanaged, ILanes<T>
{
    private const int Scalars = 3;

    private readonly Span<T> scalars;

    public SchwingerState(Lattice lattice, Span<T> state)
    {
        Field = new(lattice, state);
        scalars = state.Slice(3 * lattice.Sites, Scalars);
        Pion = new(state[(3 * lattice.Sites + Scalars)..], lattice.Time);
        ChargeFactor = new(state[Length(lattice)..]);
    }

    public GaugeField<T> Field { get; }

    public PionState<T> Pion { get; }

    /// <summary>It follows the rest, in a run that has one.</summary>
    public ChargeFactor<T> ChargeFactor { get; }

    /// <summary>The direction of the next winding, ±1.</summary>
    public ref T Direction => ref scalars[0];

    /// <summary>The charge after the last sweep.</summary>
    public ref T Charge => ref scalars[1];

    /// <summary>log |∏ det D| as the last sweep tracked it, ratio by ratio. It is kept to be checked.</summary>
    public ref T LogDeterminant => ref scalars[2];

    /// <summary>The numbers before the <see cref="ChargeFactor"/>.</summary>
    public static int Length(Lattice lattice) => 3 * lattice.Sites + Scalars + PionState<T>.Length(lattice.Time);
}
