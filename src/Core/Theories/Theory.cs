namespace FastHS.Theories;

/// <summary>
/// A family of models, as <c>--model</c> names it. Its flags, TOML keys and help all come from
/// <see cref="Parameters"/>. Each theory has a folder of its own, and one line in <see cref="TheoryCatalog"/>.
/// </summary>
internal abstract class Theory
{
    /// <summary>The value of <c>--model</c>.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// What defines one of its models. Those that theories share are in <see cref="Keys"/>, and a theory gives one of
    /// them its own default by <c>with</c>.
    /// </summary>
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>
    /// Counts the changes of its moves and estimators that no other option names. A stored run keeps its own.
    /// </summary>
    public virtual int Revision => 1;

    /// <summary>The model that the parameters describe. Those of other theories have been refused.</summary>
    public abstract Model Read(ParameterSet parameters);
}
