using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// The keys of a scenario file that go into the controller's plan. Their ranges are those of
/// <see cref="PlanSettings.Validate"/>, which runs after each key so that a refusal has that key's line.
/// </summary>
internal sealed class ChoiceKeys(TomlSection root)
{
    private static readonly PlanSettings Usual = new(ControllerKind.Clinical, Demographics.Paper);

    private readonly TomlSection limits = root.Section("limits");
    private readonly TomlSection preference = root.Section("preference");
    private readonly TomlSection mpc = root.Section("mpc");
    private readonly TomlSection pid = root.Section("pid");
    private ControllerChoices choices = new();

    public ControllerChoices Read()
    {
        ReadDrug("propofol", "mg", index: 0, edit => choices with { Propofol = edit(choices.Propofol) });
        ReadDrug("remifentanil", "ug", index: 1, edit => choices with { Remifentanil = edit(choices.Remifentanil) });
        Take(mpc, "horizon", key => choices with { Horizon = mpc.Integer(key) });
        Take(mpc, "period_s", key => choices with { PeriodSeconds = mpc.Integer(key) });
        Take(mpc, "assumed_delay_s", key => choices with { AssumedDelaySeconds = mpc.Integer(key) });
        Take(preference, "ratio", key => choices with { Ratio = preference.Number(key) });
        Take(preference, "remifentanil_ce", key => choices with { RemifentanilCe = preference.Number(key) });
        Take(preference, "remifentanil_floor_ce", key => choices with { RemifentanilFloorCe = preference.Number(key) });
        ReadPid("induction", edit => choices with { PidInduction = edit(choices.PidInduction) });
        ReadPid("maintenance", edit => choices with { PidMaintenance = edit(choices.PidMaintenance) });
        Take(pid, "induction_s", key => choices with { PidInductionSeconds = pid.Integer(key) });
        return choices with
        {
            PropofolModel = mpc.Choice<PropofolModel>("propofol_model"),
            RemifentanilModel = mpc.Choice<RemifentanilModel>("remifentanil_model"),
            Preference = ReadPreference(),
            AcceptSimulatorSensor = root.Section("monitor").Flag("accept_simulator_sensor"),
        };
    }

    private void Take(TomlSection section, string key, Func<string, ControllerChoices> read)
    {
        choices = read(key);
        section.PlaceOf(key).Check(choices.Over(Usual).Validate);
    }

    private void ReadPid(string phase, Func<Func<PidChoices, PidChoices>, ControllerChoices> editPhase)
    {
        Take(pid, $"{phase}_gain", key => editPhase(p => p with { Gain = pid.Number(key) }));
        Take(pid, $"{phase}_ti_s", key => editPhase(p => p with { TiSeconds = pid.Number(key) }));
        Take(pid, $"{phase}_td_s", key => editPhase(p => p with { TdSeconds = pid.Number(key) }));
    }

    private void ReadDrug(
        string drug, string amount, int index, Func<Func<DrugChoices, DrugChoices>, ControllerChoices> editDrug)
    {
        void Key(TomlSection section, string name, Func<DrugChoices, string, DrugChoices> read) =>
            Take(section, name, key => editDrug(before => read(before, key)));

        TomlSection pump = root.Section("pump").Section(drug);
        Key(limits, $"{drug}_ce", (d, key) => d with { CeilingCe = limits.NumberOrOff(key) });
        Key(limits, $"{drug}_{amount}_s", (d, key) => d with { MaxRatePerSecond = limits.Number(key) });
        Key(preference, $"{drug}_price_per_{amount}", (d, key) => d with { Price = preference.Number(key) });
        Key(mpc, "q", (d, key) => d with { PlasmaWeight = mpc.Numbers(key, 4)?[2 * index] });
        Key(mpc, "q", (d, key) => d with { EffectWeight = mpc.Numbers(key, 4)?[2 * index + 1] });
        Key(mpc, "r", (d, key) => d with { RateWeight = mpc.Numbers(key, 2)?[index] });
        Key(pump, $"{amount}_per_ml", (d, key) => d with { AmountPerMl = pump.Number(key) });
        Key(pump, "syringe_ml", (d, key) => d with { SyringeMl = pump.Number(key) });
        Key(pump, "bore_mm", (d, key) => d with { BoreMm = pump.Number(key) });
        Key(pump, "address", (d, key) => d with { PumpAddress = pump.Integer(key) });

        // A pump turns millilitres into travel by the bore, so the usual bore on another syringe is a wrong dose.
        if (pump.Number("syringe_ml") is double ml && ml != Usual.Propofol.SyringeMl && pump.Number("bore_mm") is null)
        {
            throw pump.Missing("bore_mm");
        }
    }

    // The values that are given say which preference is meant, unless they belong to different ones.
    private PreferenceKind? ReadPreference()
    {
        PreferenceKind? other = (choices.Propofol.Price ?? choices.Remifentanil.Price) is not null
            ? PreferenceKind.Cost
            : choices.RemifentanilCe is null ? null : PreferenceKind.Remifentanil;
        PreferenceKind? kind = preference.Choice<PreferenceKind>("kind") ?? (choices.Ratio, other) switch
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
