using System.Collections.Immutable;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A patient as a scenario or a population's row states them. What is left out is typical.</summary>
internal sealed record PatientSpec(string Id, Demographics Demographics)
{
    public PropofolModel? PropofolModel { get; init; }

    public RemifentanilModel? RemifentanilModel { get; init; }

    public InteractionForm? Surface { get; init; }

    /// <summary>True values, by <see cref="TrueParameter.Name"/>. They are never varied.</summary>
    public ImmutableDictionary<string, double> Parameters { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <inheritdoc cref="Subject.DelaySeconds"/>
    public int? DelaySeconds { get; init; }

    /// <inheritdoc cref="Subject.Minutes"/>
    public double? Minutes { get; init; }

    /// <inheritdoc cref="Subject.Disturbance"/>
    public Disturbance? Disturbance { get; init; }

    /// <inheritdoc cref="Subject.Labels"/>
    public ImmutableDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;

    public ModelledPatient Models => new(Demographics, PropofolModel ?? default, RemifentanilModel ?? default);

    /// <summary>This patient, with whatever it leaves out taken from another.</summary>
    public PatientSpec Over(PatientSpec defaults) => this with
    {
        PropofolModel = PropofolModel ?? defaults.PropofolModel,
        RemifentanilModel = RemifentanilModel ?? defaults.RemifentanilModel,
        Surface = Surface ?? defaults.Surface,
        Parameters = defaults.Parameters.SetItems(Parameters),
    };

    /// <param name="vary">Is given the typical patient. Null leaves them so.</param>
    public Subject ToSubject(Func<Subject, Subject>? vary, int noiseSeed)
    {
        Demographics.Validate();
        var (propofol, remifentanil) = (PropofolModel ?? default, RemifentanilModel ?? default);
        LeanBodyMass.Validate(Models);
        var subject = new Subject(
            Id,
            Demographics,
            KineticModels.Propofol(propofol, Demographics),
            KineticModels.Remifentanil(remifentanil, Demographics),
            ResponseSurface.Bouillon with { Form = Surface ?? default },
            noiseSeed)
        {
            DelaySeconds = DelaySeconds,
            Minutes = Minutes,
            Disturbance = Disturbance,
            Labels = Labels,
        };
        subject = vary?.Invoke(subject) ?? subject;
        foreach (TrueParameter parameter in TrueParameter.All)
        {
            subject = Parameters.TryGetValue(parameter.Name, out double x) ? parameter.Set(subject, x) : subject;
        }

        if (!subject.Propofol.IsPhysical || !subject.Remifentanil.IsPhysical)
        {
            string model = subject.Propofol.IsPhysical ? $"{remifentanil} remifentanil" : $"{propofol} propofol";
            throw new BadInputException(
                $"the {model} model gives a negative volume or clearance for a {Demographics}. Use \"eleveld\".");
        }

        // The Minto surface divides by 1 − β·φ·(1 − φ), and φ·(1 − φ) reaches 1/4.
        return subject.Response is { Form: InteractionForm.Minto, Beta: >= 4 }
            ? throw new BadInputException("beta must be below 4 on the Minto surface. Is the surface \"greco\"?")
            : subject;
    }
}
