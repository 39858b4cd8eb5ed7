using NanoTiva.Design;
using NanoTiva.Design.Models;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Scenarios;

/// <summary>The keys of a scenario file that go into the controller's plan.</summary>
internal static class ChoiceKeys
{
    private static readonly PlanSettings Usual = new(ControllerKind.Clinical, Demographics.Paper);

    public static ControllerChoices Read(TomlSection root)
    {
        TomlSection mpc = root.Section("mpc");
        TomlSection preference = root.Section("preference");
        double[]? q = mpc.Numbers("q", 4, 1e-6, 1e6);
        double[]? r = mpc.Numbers("r", 2, 1e-6, 1e6);
        var choices = new ControllerChoices
        {
            Propofol = ReadDrug(root, "propofol", "mg", "µg/mL") with
            {
                PlasmaWeight = q?[0],
                EffectWeight = q?[1],
                RateWeight = r?[0],
            },
            Remifentanil = ReadDrug(root, "remifentanil", "ug", "ng/mL") with
            {
                PlasmaWeight = q?[2],
                EffectWeight = q?[3],
                RateWeight = r?[1],
            },
            Horizon = mpc.Integer("horizon", 1, 1000),
            PeriodSeconds = mpc.Integer("period_s", 1, 1000, "s"),
            AssumedDelaySeconds = mpc.Integer("assumed_delay_s", 0, 1000, "s"),
            PropofolModel = mpc.Choice<PropofolModel>("propofol_model"),
            RemifentanilModel = mpc.Choice<RemifentanilModel>("remifentanil_model"),
            Preference = preference.Choice<PreferenceKind>("kind"),
            Ratio = preference.Number("ratio", 0, 1000),
            RemifentanilCe = preference.Number("remifentanil_ce", 0, 1000, "ng/mL"),
            AcceptSimulatorSensor = root.Section("monitor").Flag("accept_simulator_sensor"),
        };
        return choices with { Preference = PreferenceOf(choices, preference) };
    }

    private static DrugChoices ReadDrug(TomlSection root, string drug, string amount, string concentrationUnit)
    {
        TomlSection limits = root.Section("limits");
        TomlSection pump = root.Section("pump").Section(drug);
        var choices = new DrugChoices
        {
            CeilingCe = limits.NumberOrOff($"{drug}_ce", 0, 1000, concentrationUnit),
            MaxRatePerSecond = limits.Number($"{drug}_{amount}_s", 0, 1000),
            Price = root.Section("preference").Number($"{drug}_price_per_{amount}", 0, 1e9),
            AmountPerMl = pump.Number($"{amount}_per_ml", 0, 1000),
            SyringeMl = pump.Number("syringe_ml", 0, 1000, "mL"),
            BoreMm = pump.Number("bore_mm", 0, 1000, "mm"),
            PumpAddress = pump.Integer("address", 0, 99),
        };

        // A pump turns millilitres into travel by the bore, so the usual bore on another syringe is a wrong dose.
        return choices is { SyringeMl: double ml, BoreMm: null } && ml != Usual.Propofol.SyringeMl
            ? throw pump.Missing("bore_mm")
            : choices;
    }

    // The values that are given say which preference is meant, unless they belong to different ones.
    private static PreferenceKind? PreferenceOf(ControllerChoices choices, TomlSection preference)
    {
        PreferenceKind? other = (choices.Propofol.Price ?? choices.Remifentanil.Price) is not null
            ? PreferenceKind.Cost
            : choices.RemifentanilCe is null ? null : PreferenceKind.Remifentanil;
        PreferenceKind? kind = choices.Preference ?? (choices.Ratio, other) switch
        {
            (null, _) => other,
            (_, null) => PreferenceKind.Ratio,
            _ => throw preference.PlaceOf("ratio").Refuse(
                $"the table states two preferences. Keep one, or add kind = \"ratio\" or \"{Words.Of(other.Value)}\"."),
        };
        string? missing = kind switch
        {
            PreferenceKind.Remifentanil when choices.RemifentanilCe is null => "remifentanil_ce",
            PreferenceKind.Cost when choices.Propofol.Price is null => "propofol_price_per_mg",
            PreferenceKind.Cost when choices.Remifentanil.Price is null => "remifentanil_price_per_ug",
            _ => null,
        };
        return missing is null ? kind : throw preference.Missing(missing);
    }
}
