using NanoTiva.Host.Input;
using NanoTiva.Plans;
using static NanoTiva.Host.Setup.ControllerKey;
using static NanoTiva.Host.Setup.KeyReaders;

namespace NanoTiva.Host.Setup;

/// <summary>The keys that go into the controller's plan.</summary>
internal static class ControllerKeys
{
    private static readonly PlanSettings Usual = new(ControllerKind.Clinical, Demographics.Paper);

    private static readonly Drug Propofol =
        new("propofol", "mg", plan => plan.Propofol, (c, edit) => c with { Propofol = edit(c.Propofol) });

    private static readonly Drug Remifentanil = new(
        "remifentanil", "ug", plan => plan.Remifentanil, (c, edit) => c with { Remifentanil = edit(c.Remifentanil) });

    private static readonly Drug[] Drugs = [Propofol, Remifentanil];

    /// <summary>A key whose range depends on another comes after it.</summary>
    public static IReadOnlyList<ControllerKey> All { get; } =
    [
        Of("monitor.accept_simulator_sensor", Flag, (c, on) => c with { AcceptSimulatorSensor = on },
            plan => plan.AcceptSimulatorSensor),
        .. Drugs.Select(drug => drug.Key($"limits.{drug.Name}_ce", NumberOrOff, (d, x) => d with { CeilingCe = x },
            d => d.CeilingCe ?? double.PositiveInfinity)),
        .. Drugs.Select(drug => drug.Key($"limits.{drug.Name}_{drug.Amount}_s", Number(),
            (d, x) => d with { MaxRatePerSecond = x }, d => d.MaxRatePerSecond)),
        Of("preference.kind", Choice<PreferenceKind>(), (c, kind) => c with { Preference = kind },
            plan => plan.Preference, plan => plan.Controller != ControllerKind.External),
        Of("preference.ratio", Number(), (c, x) => c with { Ratio = x },
            plan => plan.Preference == PreferenceKind.Ratio ? plan.Ratio : null,
            plan => IsMpc(plan) || IsPid(plan) || plan is { Controller: ControllerKind.Tci, RemifentanilCe: 0 }),
        Of("preference.remifentanil_ce", Number(), (c, x) => c with { RemifentanilCe = x },
            plan => plan.Preference is PreferenceKind.Remifentanil or PreferenceKind.Cost ? plan.RemifentanilCe : null,
            plan => IsMpc(plan) || plan.Controller == ControllerKind.Tci),
        Of("preference.remifentanil_floor_ce", Number(), (c, x) => c with { RemifentanilFloorCe = x },
            plan => plan.RemifentanilFloorCe, Learns),
        .. Drugs.Select(drug => Of($"preference.{drug.Name}_price_per_{drug.Amount}", Number(),
            (c, x) => drug.Edit(c, d => d with { Price = x }),
            plan => plan.Preference == PreferenceKind.Cost ? drug.In(plan).Price : null, IsMpc)),
        Of("preference.quadratic", Matrix(2), (c, rows) => c with { Quadratic = rows },
            plan => plan.Preference == PreferenceKind.Custom ? plan.CustomPreference.Quadratic : null, IsMpc),
        Of("preference.linear", Numbers(2), (c, terms) => c with { Linear = terms },
            plan => plan.Preference == PreferenceKind.Custom ? plan.CustomPreference.Linear : null, IsMpc),
        Of("preference.weight", Number(), (c, x) => c with { PreferenceWeight = x },
            plan => plan.PreferenceWeightInForce, IsMpc),
        Of("mpc.risk", Number(), (c, x) => c with { Risk = x }, plan => plan.Risk, Learns),
        Of("mpc.period_s", Integer(), (c, x) => c with { PeriodSeconds = x }, plan => plan.PeriodSeconds),
        Of("mpc.horizon", Integer(), (c, x) => c with { Horizon = x }, plan => plan.Horizon, IsMpc),
        Of("mpc.q", Numbers(4),
            (c, q) => c with
            {
                Propofol = c.Propofol with { PlasmaWeight = q?[0], EffectWeight = q?[1] },
                Remifentanil = c.Remifentanil with { PlasmaWeight = q?[2], EffectWeight = q?[3] },
            },
            plan => Weights(plan, d => [d.PlasmaWeight, d.EffectWeight]), IsMpc),
        Of("mpc.r", Numbers(2),
            (c, r) => c with
            {
                Propofol = c.Propofol with { RateWeight = r?[0] },
                Remifentanil = c.Remifentanil with { RateWeight = r?[1] },
            },
            plan => Weights(plan, d => [d.RateWeight]), IsMpc),
        Of("mpc.assumed_delay_s", Integer(), (c, x) => c with { AssumedDelaySeconds = x },
            plan => plan.AssumedDelaySeconds, Learns),
        Of("mpc.propofol_model", Choice<PropofolModel>(), (c, model) => c with { PropofolModel = model },
            plan => plan.PropofolModel),
        Of("mpc.remifentanil_model", Choice<RemifentanilModel>(), (c, model) => c with { RemifentanilModel = model },
            plan => plan.RemifentanilModel),
        Of("pid.induction_s", Integer(), (c, x) => c with { PidInductionSeconds = x },
            plan => plan.Pid.InductionSeconds, IsPid),
        .. PidKeys("induction", pid => pid.Induction, (c, edit) => c with { PidInduction = edit(c.PidInduction) }),
        .. PidKeys(
            "maintenance", pid => pid.Maintenance, (c, edit) => c with { PidMaintenance = edit(c.PidMaintenance) }),
        .. Drugs.SelectMany(drug => new[]
        {
            drug.PumpKey($"{drug.Amount}_per_ml", Number(), (d, x) => d with { AmountPerMl = x }, d => d.AmountPerMl),
            drug.PumpKey("syringe_ml", Number(), (d, x) => d with { SyringeMl = x }, d => d.SyringeMl),
            drug.PumpKey("bore_mm", Number(), (d, x) => d with { BoreMm = x }, d => d.BoreMm),
            drug.PumpKey("address", Integer(), (d, x) => d with { PumpAddress = x }, d => d.PumpAddress),
        }),
    ];

    /// <param name="beneath">The settings that the keys change, if those are known already.</param>
    public static ControllerChoices Read(TomlSection root, PlanSettings? beneath = null)
    {
        PlanSettings under = beneath ?? Usual;
        ControllerChoices choices = All.Aggregate(new ControllerChoices(), (c, key) => key.Read(root, c, under));
        foreach (Drug drug in Drugs)
        {
            // A pump turns millilitres into travel by the bore, so the usual bore on another syringe is a wrong dose.
            TomlSection pump = root.Section("pump").Section(drug.Name);
            if (pump.Number("syringe_ml") is { } ml && ml != drug.In(under).SyringeMl && pump.Number("bore_mm") is null)
            {
                throw pump.Missing("bore_mm");
            }
        }

        return choices with { Preference = PreferenceMeant(root.Section("preference"), choices, under) };
    }

    /// <summary>The stated keys that have no effect on this controller, or their table if none of it has.</summary>
    public static IEnumerable<string> IgnoredBy(this ControllerChoices choices, ControllerKind controller)
    {
        PlanSettings plan = choices.Over(Tunings.For(controller, Demographics.Paper));
        return All.Where(key => key.IsStatedIn(choices) && !key.IsUsedBy(plan))
            .Select(key => All.Any(other => other.Tables[0] == key.Tables[0] && other.IsUsedBy(plan))
                ? key.Path
                : $"[{key.Tables[0]}]")
            .Distinct();
    }

    private static bool IsMpc(PlanSettings plan) => ControllerKinds.IsMpc(plan.Controller);

    private static bool IsPid(PlanSettings plan) => ControllerKinds.IsPid(plan.Controller);

    private static bool Learns(PlanSettings plan) => ControllerKinds.Learns(plan.Controller);

    // A case log holds the QP that the weights made, and not the weights, which are then NaN.
    private static double[]? Weights(PlanSettings plan, Func<DrugSettings, double[]> ofDrug) =>
        Drugs.SelectMany(drug => ofDrug(drug.In(plan))).ToArray() is var all && all.All(x => x >= 0) ? all : null;

    private static ControllerKey[] PidKeys(
        string phase,
        Func<PidSettings, PidPhase> inForce,
        Func<ControllerChoices, Func<PidChoices, PidChoices>, ControllerChoices> edit)
    {
        ControllerKey Key(string name, Func<PidChoices, double?, PidChoices> set, Func<PidPhase, double> of) => Of(
            $"pid.{phase}_{name}", Number(), (c, x) => edit(c, p => set(p, x)), plan => of(inForce(plan.Pid)), IsPid);

        return
        [
            Key("gain", (p, x) => p with { Gain = x }, p => p.Gain),
            Key("ti_s", (p, x) => p with { TiSeconds = x }, p => p.TiSeconds),
            Key("td_s", (p, x) => p with { TdSeconds = x }, p => p.TdSeconds),
        ];
    }

    // The values that are given say which preference is meant, unless they belong to different ones.
    private static PreferenceKind? PreferenceMeant(TomlSection table, ControllerChoices choices, PlanSettings beneath)
    {
        bool hasPrices = beneath.Preference == PreferenceKind.Cost;
        PreferenceKind? other = (choices.Propofol.Price ?? choices.Remifentanil.Price) is not null
            ? PreferenceKind.Cost
            : choices.RemifentanilCe is null ? null : hasPrices ? PreferenceKind.Cost : PreferenceKind.Remifentanil;
        if (choices.Quadratic is not null || choices.Linear is not null)
        {
            other = other is null || choices.Preference is not null
                ? PreferenceKind.Custom
                : throw table.PlaceOf(choices.Quadratic is null ? "linear" : "quadratic").Refuse(
                    "the table states two preferences. "
                    + $"Keep one, or add kind = \"custom\" or \"{Words.Of(other.Value)}\".");
        }

        PreferenceKind? kind = choices.Preference ?? (choices.Ratio, other) switch
        {
            (null, _) => other,
            (_, null) => PreferenceKind.Ratio,
            _ => throw table.PlaceOf("ratio").Refuse(
                $"the table states two preferences. Keep one, or add kind = \"ratio\" or \"{Words.Of(other.Value)}\"."),
        };
        string? missing = kind == beneath.Preference ? null : kind switch
        {
            PreferenceKind.Remifentanil when choices.RemifentanilCe is null => "remifentanil_ce",
            PreferenceKind.Cost when choices.Propofol.Price is null => "propofol_price_per_mg",
            PreferenceKind.Cost when choices.Remifentanil.Price is null => "remifentanil_price_per_ug",
            PreferenceKind.Custom when choices is { Quadratic: null, Linear: null } => "quadratic",
            _ => null,
        };
        return missing is null ? kind : throw table.Missing(missing);
    }

    /// <summary>What differs between the two drugs' keys.</summary>
    private sealed record Drug(
        string Name,
        string Amount,
        Func<PlanSettings, DrugSettings> In,
        Func<ControllerChoices, Func<DrugChoices, DrugChoices>, ControllerChoices> Edit)
    {
        public ControllerKey Key<T>(
            string path, KeyReader<T> read, Func<DrugChoices, T, DrugChoices> set, Func<DrugSettings, object> of) =>
            Of(path, read, (c, value) => Edit(c, d => set(d, value)), plan => of(In(plan)));

        // The bench sets up the pumps, so it knows these even of a controller at the far end of the wires.
        public ControllerKey PumpKey<T>(
            string name, KeyReader<T> read, Func<DrugChoices, T, DrugChoices> set, Func<DrugSettings, object> of) =>
            Key($"pump.{Name}.{name}", read, set, of) with
            {
                InForce = known => known.Plan is { } plan ? of(In(plan)) : null,
            };
    }
}
