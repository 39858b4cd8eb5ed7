using System.Text.Json;
using System.Text.Json.Nodes;
using NanoTiva.Plans;
using static NanoTiva.Host.Setup.CaseKey;
using static NanoTiva.Host.Setup.KeyReaders;

namespace NanoTiva.Host.Setup;

/// <summary>
/// The table of every scenario key. Reading and checking a file, the settings in a result and a study's sweeps all
/// work from it, so a key is added here and nowhere else.
/// </summary>
internal static class ScenarioKeys
{
    /// <summary>In the order in which keys are read and recorded.</summary>
    public static IReadOnlyList<ScenarioKey> All { get; } =
    [
        Of("description", Text, (s, text) => s with { Description = text },
            known => known.Scenario?.Description is [_, ..] text ? text : null),
        Of("minutes", Number(Scenario.MinMinutes, Scenario.MaxMinutes), (s, x) => s with { Minutes = x },
            known => known.Subject?.Minutes ?? known.Scenario?.Minutes),
        Of("controller", Word(NamedController.ChooseBuiltIn), (s, kind) => s with { Controller = kind },
            known => known.Controller?.Controller),
        Of("target", Number(Plan.MinTargetBis, Plan.MaxTargetBis), (s, bis) => s with { TargetBis = bis },
            known => known.Plan?.TargetBis),
        Of("seed", Integer(), (s, seed) => s with { Seed = seed }, known => known.Scenario?.Seed),
        Of("stimulation", Choice<StimulationProfile>(), (s, profile) => s with { Stimulation = profile },
            known => known.Scenario?.Stimulation),
        Of("change_syringes", Flag, (s, on) => s with { ChangeSyringes = on }, known => known.Scenario?.ChangeSyringes),
        Of("population", Text, (s, source) => s with { PopulationSource = source },
            known => known.Scenario?.PopulationSource),
        Of("skip_unusable", Flag, (s, on) => s with { SkipUnusable = on }, known => known.Scenario?.SkipUnusable),
        Of("sex_coding", Text, (s, text) => s with { SexCoding = SexCoding.Parse(text) },
            known => known.Scenario?.SexCoding?.ToString()),
        .. PatientKeys.All,
        Of("monitor.protocol", Choice<MonitorProtocol>(), (s, protocol) => s with { Protocol = protocol },
            known => known.Scenario?.Protocol),
        Of("monitor.noise", Choice<NoiseModel>(), (s, noise) => s with { Noise = noise },
            known => known.Scenario?.Noise),
        Of("monitor.delay_s", Integer(BisSignal.MaxDelaySeconds), (s, x) => s with { DelaySeconds = x },
            known => (known.Scenario?.Table is null ? null : known.Subject?.DelaySeconds)
                ?? known.Scenario?.DelaySeconds),
        Of("monitor.disturbance", Text, (s, source) => s with { DisturbanceSource = source },
            known => known.Subject?.Disturbance?.Source ?? known.Scenario?.DisturbanceSource),
        .. ControllerKeys.All,
        .. ExpectKeys.All,
        Of("event", Tables(EventKeys.Read), (s, events) => s with { Events = [.. events.OrderBy(e => e.AtSeconds)] },
            known => (known.Scenario?.Events ?? []).Select(Record)),
    ];

    // An event's record is named after its kind, and its parameters after its keys.
    private static JsonObject Record(ScenarioEvent happening)
    {
        Type type = happening.GetType();
        var keys = new JsonObject { ["kind"] = JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name[..^5]) };
        foreach (string name in type.GetConstructors()[0].GetParameters().Select(parameter => parameter.Name!))
        {
            string key = JsonNamingPolicy.SnakeCaseLower.ConvertName(name.Replace("Seconds", "S"));
            keys[key] = ScenarioSettings.Json(type.GetProperty(name)!.GetValue(happening));
        }

        return keys;
    }
}
