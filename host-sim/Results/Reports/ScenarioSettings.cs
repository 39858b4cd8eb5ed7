using System.Text.Json;
using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Results;

/// <summary>
/// Every scenario key as it was in force, in the scenario's own tables. A key is null where it had no part in the
/// result or is not known. A test holds these keys to those that a scenario file takes.
/// </summary>
/// <param name="Scenario">Null for a recording.</param>
/// <param name="Plan">What the controller's plan, and so the bench, was set up from.</param>
internal sealed record ScenarioSettings(Scenario? Scenario, PlanSettings? Plan)
{
    /// <summary>The one patient of a simulated case. In a study there are many, so it is null.</summary>
    public Subject? Subject { get; init; }

    /// <summary>False when the controller was at the far end of the wires.</summary>
    public bool KnowsController { get; init; } = true;

    private PlanSettings? Controller => KnowsController ? Plan : null;

    /// <summary>No key depends on the patient, so any will do for the plan.</summary>
    public static JsonObject Of(StudyDefinition study, NamedController controller) =>
        new ScenarioSettings(study.Resolved, study.Resolved.SettingsFor(controller, Demographics.Paper)).ToJson();

    public JsonObject ToJson() => new()
    {
        ["description"] = Scenario?.Description is { Length: > 0 } description ? description : null,
        ["minutes"] = Subject?.Minutes ?? Scenario?.Minutes,
        ["controller"] = Word(Controller?.Controller),
        ["target"] = Plan?.TargetBis,
        ["seed"] = Scenario?.Seed,
        ["stimulation"] = Word(Scenario?.Stimulation),
        ["change_syringes"] = Scenario?.ChangeSyringes,
        ["population"] = Scenario?.PopulationSource,
        ["skip_unusable"] = Scenario?.SkipUnusable,
        ["patient"] = Patient(),
        ["monitor"] = new JsonObject
        {
            ["protocol"] = Word(Scenario?.Protocol),
            ["noise"] = Word(Scenario?.Noise),
            ["delay_s"] = (Scenario?.Table is null ? null : Subject?.DelaySeconds) ?? Scenario?.DelaySeconds,
            ["disturbance"] = Subject?.Disturbance?.Source ?? Scenario?.DisturbanceSource,
            ["accept_simulator_sensor"] = Controller?.AcceptSimulatorSensor,
        },
        ["limits"] = new JsonObject
        {
            ["propofol_ce"] = Ceiling(Controller?.Propofol),
            ["remifentanil_ce"] = Ceiling(Controller?.Remifentanil),
            ["propofol_mg_s"] = Controller?.Propofol.MaxRatePerSecond,
            ["remifentanil_ug_s"] = Controller?.Remifentanil.MaxRatePerSecond,
        },
        ["preference"] = Preference(Under(kind => kind != ControllerKind.External)),
        ["mpc"] = Mpc(Under(ControllerKinds.IsMpc)),
        ["pid"] = Pid(Under(ControllerKinds.IsPid)?.Pid),
        ["pump"] = new JsonObject
        {
            ["propofol"] = Pump(Plan?.Propofol, "mg"),
            ["remifentanil"] = Pump(Plan?.Remifentanil, "ug"),
        },
        ["expect"] = Expect(Scenario?.Expect is { IsEmpty: false } expect ? expect : null),
        ["event"] = new JsonArray([.. Scenario?.Events.Select(Event) ?? []]),
    };

    private static string? Word<T>(T? choice)
        where T : struct, Enum => choice is { } known ? Words.Of(known) : null;

    private static JsonNode? OrOff(double? value) => value is double.PositiveInfinity ? "off" : (JsonNode?)value;

    private static JsonNode? Ceiling(DrugSettings? drug) =>
        drug is null ? null : OrOff(drug.CeilingCe ?? double.PositiveInfinity);

    // A case log holds the QP that the weights made, and not the weights.
    private static JsonArray? Weights(params double?[] weights) =>
        weights.All(weight => weight >= 0) ? new([.. weights.Select(weight => (JsonNode?)weight)]) : null;

    private static JsonObject Preference(PlanSettings? plan)
    {
        PreferenceKind? kind = plan?.Preference;
        return new()
        {
            ["kind"] = Word(kind),
            ["ratio"] = kind is PreferenceKind.Ratio ? plan!.Ratio : null,
            ["remifentanil_ce"] = kind is null or PreferenceKind.Ratio ? null : plan!.RemifentanilCe,
            ["remifentanil_floor_ce"] =
                plan is not null && ControllerKinds.Learns(plan.Controller) ? plan.RemifentanilFloorCe : null,
            ["propofol_price_per_mg"] = kind is PreferenceKind.Cost ? plan!.Propofol.Price : null,
            ["remifentanil_price_per_ug"] = kind is PreferenceKind.Cost ? plan!.Remifentanil.Price : null,
        };
    }

    private static JsonObject Pid(PidSettings? pid) => new()
    {
        ["induction_s"] = pid?.InductionSeconds,
        ["induction_gain"] = pid?.Induction.Gain,
        ["induction_ti_s"] = pid?.Induction.TiSeconds,
        ["induction_td_s"] = pid?.Induction.TdSeconds,
        ["maintenance_gain"] = pid?.Maintenance.Gain,
        ["maintenance_ti_s"] = pid?.Maintenance.TiSeconds,
        ["maintenance_td_s"] = pid?.Maintenance.TdSeconds,
    };

    private static JsonObject Pump(DrugSettings? drug, string amount) => new()
    {
        [$"{amount}_per_ml"] = drug?.AmountPerMl,
        ["syringe_ml"] = drug?.SyringeMl,
        ["bore_mm"] = drug?.BoreMm,
        ["address"] = drug?.PumpAddress,
    };

    private static JsonObject Expect(Expectations? expect) => new()
    {
        ["after_s"] = expect?.AfterSeconds,
        ["bis_min"] = expect?.BisMin,
        ["bis_max"] = expect?.BisMax,
        ["min_in_range_percent"] = expect?.MinInRangePercent,
        ["max_propofol_mg"] = expect?.MaxPropofolMg,
        ["max_remifentanil_ug"] = expect?.MaxRemifentanilUg,
    };

    // An event's record is named after its kind, and its parameters after its keys.
    private static JsonObject Event(ScenarioEvent happening)
    {
        Type type = happening.GetType();
        var keys = new JsonObject { ["kind"] = JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name[..^5]) };
        foreach (string name in type.GetConstructors()[0].GetParameters().Select(parameter => parameter.Name!))
        {
            string key = JsonNamingPolicy.SnakeCaseLower.ConvertName(name.Replace("Seconds", "S"));
            object? value = type.GetProperty(name)!.GetValue(happening);
            keys[key] = value is PumpName pump ? Words.Of(pump) : JsonSerializer.SerializeToNode(value);
        }

        return keys;
    }

    private PlanSettings? Under(Func<ControllerKind, bool> applies) =>
        Controller is { } plan && applies(plan.Controller) ? plan : null;

    private JsonObject Mpc(PlanSettings? mpc) => new()
    {
        ["period_s"] = Controller?.PeriodSeconds,
        ["horizon"] = mpc?.Horizon,
        ["q"] = Weights(
            mpc?.Propofol.PlasmaWeight, mpc?.Propofol.EffectWeight,
            mpc?.Remifentanil.PlasmaWeight, mpc?.Remifentanil.EffectWeight),
        ["r"] = Weights(mpc?.Propofol.RateWeight, mpc?.Remifentanil.RateWeight),
        ["assumed_delay_s"] = Under(ControllerKinds.Learns)?.AssumedDelaySeconds,
        ["propofol_model"] = Word(Controller?.PropofolModel),
        ["remifentanil_model"] = Word(Controller?.RemifentanilModel),
    };

    private JsonObject Patient()
    {
        Demographics? who = Scenario is null ? Plan?.Patient : Subject?.Demographics;

        // A program that plays the patient takes no notice of the models.
        Scenario? modelled = Scenario?.Plant is null ? Scenario : null;
        PatientSpec? stated = modelled?.Table is { } table && Subject is not null
            ? table[(modelled.PatientIndex ?? 0) % table.Count].Over(modelled.Patient)
            : modelled?.Patient;
        Scenario? drawn = modelled?.Table is null ? modelled : null;
        var keys = new JsonObject
        {
            ["sex"] = Word(who?.Sex),
            ["age"] = who?.AgeYears,
            ["height_cm"] = who?.HeightCm,
            ["weight_kg"] = who?.WeightKg,
            ["cohort"] = Word(drawn?.Cohort),
            ["varied"] = drawn?.Varied,
            ["truncate_sd"] = OrOff(drawn?.TruncateSd),
            ["propofol_model"] = stated is null ? null : Words.Of(stated.PropofolModel ?? default),
            ["remifentanil_model"] = stated is null ? null : Words.Of(stated.RemifentanilModel ?? default),
            ["surface"] = stated is null ? null : Words.Of(stated.Surface ?? default),
        };
        foreach (TrueParameter parameter in TrueParameter.All)
        {
            keys[parameter.Name] = stated is null ? null
                : Subject is not null ? parameter.Of(Subject)
                : stated.Parameters.TryGetValue(parameter.Name, out double value) ? value : null;
        }

        return keys;
    }
}
