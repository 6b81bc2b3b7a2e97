namespace FastHS.LinearAlgebra;

/// <summary>A size that is known at compile time, so that one kernel can be compiled for several tile shapes.</summary>
internal interface IExtent
{
    static abstract int Value { get; }
}

internal readonly struct Extent1 : IExtent
{
    public static int Value => 1;
}

internal readonly struct Extent2 : IExtent
{
    public static int Value => 2;
}

internal readonly struct Extent3 : IExtent
{
    public static int Value => 3;
}

internal readonly struct Extent4 : IExtent
{
    public static int Value => 4;
}

internal readonly struct Extent8 : IExtent
{
    public static int Value => 8;
}
