namespace FastHS.Fits;

/// <summary>The function that is fitted, but for its energies and amplitudes.</summary>
/// <param name="Form">The form of each state.</param>
/// <param name="States">Their number.</param>
/// <param name="HasConstant">Whether a constant is added.</param>
/// <param name="Period">The period, in the units of the times.</param>
/// <param name="Unit">The time, as energies count it, in one such unit.</param>
internal sealed record FitShape(FitForm Form, int States, bool HasConstant, double Period, double Unit)
{
    /// <summary>Whether the states fall from the end of the period, and not from t = 0.</summary>
    public bool IsBackward { get; init; }

    /// <summary>Whether they change their sign at every whole time.</summary>
    public bool Alternates { get; init; }

    public int Terms => States + (HasConstant ? 1 : 0);

    public int Parameters => Terms + States;

    public double DistanceOf(double time) => Unit * (IsBackward ? Period - time : time);

    /// <summary>A state that has fallen to about 1 at the distance <paramref name="near"/> from its source.</summary>
    public double State(double energy, double time, double near)
    {
        double distance = DistanceOf(time), direct = Math.Exp(-energy * (distance - near));
        double value = Form switch
        {
            FitForm.Cosh => direct + Math.Exp(-energy * (Unit * Period - distance - near)),
            FitForm.Sinh => direct - Math.Exp(-energy * (Unit * Period - distance - near)),
            _ => direct,
        };
        return Alternates && double.IsOddInteger(time) ? -value : value;
    }
}
