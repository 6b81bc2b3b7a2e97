namespace FastHS.Interop;

/// <summary>The families of native LAPACK, in order of preference.</summary>
internal enum LapackKind
{
    Mkl,
    OpenBlas,

    /// <summary>Any other: the reference implementation, Apple's Accelerate, FlexiBLAS.</summary>
    System,
}
