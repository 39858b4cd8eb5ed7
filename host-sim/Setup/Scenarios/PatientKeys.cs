using NanoTiva.Host.Input;
using static NanoTiva.Host.Setup.CaseKey;
using static NanoTiva.Host.Setup.KeyReaders;

namespace NanoTiva.Host.Setup;

/// <summary>The keys of a scenario's [patient] table.</summary>
internal static class PatientKeys
{
    public static IReadOnlyList<CaseKey> All { get; } =
    [
        Body("sex", Word(Words.ChooseSex), (body, sex) => body with { Sex = sex }, body => body.Sex),
        Body("age", Number(), (body, years) => body with { AgeYears = years }, body => body.AgeYears),
        Body("height_cm", Number(), (body, cm) => body with { HeightCm = cm }, body => body.HeightCm),
        Body("weight_kg", Number(), (body, kg) => body with { WeightKg = kg }, body => body.WeightKg),
        Of("patient.cohort", Choice<Cohort>(), (s, cohort) => s with { Cohort = cohort },
            known => Varying(known)?.Cohort),
        Of("patient.age_range", Numbers(2),
            (s, ends) => s with { AgeRange = Range(ends, Demographics.MinAgeYears, Demographics.MaxAgeYears) },
            known => known.Scenario is { Table: null } drawn ? drawn.AgeRange : null),
        Of("patient.bmi_range", Numbers(2),
            (s, ends) => s with { BmiRange = Range(ends, Population.MinBmi, Population.MaxBmi) },
            known => known.Scenario is { Table: null } drawn ? drawn.BmiRange : null),
        Of("patient.varied", Flag, (s, on) => s with { Varied = on },
            known => Modelled(known) is { Table: null } drawn ? drawn.Varied : null),
        Of("patient.vary_rows", Flag, (s, on) => s with { VaryRows = on },
            known => Modelled(known) is { Table: not null } listed ? listed.VaryRows : null),
        Of("patient.truncate_sd", NumberOrOff, WithTruncation, known => Varying(known)?.TruncateSd),
        Model<PropofolModel>("propofol_model", (p, model) => p with { PropofolModel = model }, p => p.PropofolModel),
        Model<RemifentanilModel>(
            "remifentanil_model", (p, model) => p with { RemifentanilModel = model }, p => p.RemifentanilModel),
        Model<InteractionForm>("surface", (p, form) => p with { Surface = form }, p => p.Surface),
        .. TrueParameter.All.Select(Parameter),
    ];

    private static CaseKey Body<T>(
        string name, KeyReader<T?> read, Func<Demographics, T, Demographics> set, Func<Demographics, T> inForce)
        where T : struct => Of(
            $"patient.{name}",
            read,
            (s, value) =>
            {
                Demographics body = set(s.Patient.Demographics, value);
                body.Validate();
                return s with { Patient = s.Patient with { Demographics = body } };
            },
            known => (known.Scenario is null ? known.Plan?.Patient : known.Subject?.Demographics) is { } body
                ? inForce(body)
                : null);

    private static CaseKey Model<T>(string name, Func<PatientSpec, T, PatientSpec> set, Func<PatientSpec, T?> inForce)
        where T : struct, Enum => Of(
            $"patient.{name}",
            Choice<T>(),
            (s, choice) => s with { Patient = set(s.Patient, choice) },
            known => Stated(known) is { } patient ? inForce(patient).GetValueOrDefault() : null);

    private static CaseKey Parameter(TrueParameter parameter) => Of(
        $"patient.{parameter.Name}",
        Number(parameter.Min, parameter.Max, parameter.Unit),
        (s, x) => s with { Patient = s.Patient with { Parameters = s.Patient.Parameters.SetItem(parameter.Name, x) } },
        known => Stated(known) is not { } patient ? null
            : known.Subject is { } subject ? parameter.Of(subject)
            : patient.Parameters.TryGetValue(parameter.Name, out double value) ? value : null);

    private static double[] Range(double[] ends, double min, double max)
    {
        BadInputException.ThrowIfOutside(ends[0], min, max, "the first number");
        BadInputException.ThrowIfOutside(ends[1], ends[0], max, "the second number");
        return ends;
    }

    private static Scenario WithTruncation(Scenario scenario, double sd)
    {
        BadInputException.ThrowIfOutside(double.IsFinite(sd) ? sd : 1, 0.5, 10, "it");
        return scenario with { TruncateSd = sd };
    }

    // A program that plays the patient takes no notice of the models.
    private static Scenario? Modelled(ScenarioSettings known) => known.Scenario?.Plant is null ? known.Scenario : null;

    private static Scenario? Varying(ScenarioSettings known) =>
        Modelled(known) is ({ Table: null } or { VaryRows: true }) and var varying ? varying : null;

    private static PatientSpec? Stated(ScenarioSettings known) =>
        Modelled(known) is { Table: { } table } scenario && known.Subject is not null
            ? table[(scenario.PatientIndex ?? 0) % table.Count].Over(scenario.Patient)
            : Modelled(known)?.Patient;
}
