using NanoTiva.Host.Input;
using static NanoTiva.Host.Setup.KeyReaders;

namespace NanoTiva.Host.Setup;

/// <summary>The keys of a scenario's [expect] table.</summary>
internal static class ExpectKeys
{
    public static IReadOnlyList<CaseKey> All { get; } =
    [
        Key("after_s", Number(0, ScenarioFile.MaxSeconds, "s"), (e, x) => e with { AfterSeconds = x },
            e => e.AfterSeconds),
        Key("bis_min", Number(0, 100), (e, bis) => e with { BisMin = bis }, e => e.BisMin),
        Key("bis_max", Number(), WithBisMax, e => e.BisMax),
        Key("min_in_range_percent", Number(0, 100, "%"), (e, x) => e with { MinInRangePercent = x },
            e => e.MinInRangePercent),
        Key("max_propofol_mg", Number(0, 1e6, "mg"), (e, mg) => e with { MaxPropofolMg = mg }, e => e.MaxPropofolMg),
        Key("max_remifentanil_ug", Number(0, 1e6, "µg"), (e, ug) => e with { MaxRemifentanilUg = ug },
            e => e.MaxRemifentanilUg),
        CaseKey.Of(
            "expect.check",
            Tables(TimedCheck.Read),
            (s, checks) => s with { Expect = s.Expect with { Checks = checks } },
            known => known.Scenario?.Expect.Checks is [_, ..] checks ? checks.Select(check => check.Keys()) : null),
    ];

    private static CaseKey Key(
        string name,
        KeyReader<double?> read,
        Func<Expectations, double, Expectations> set,
        Func<Expectations, double?> inForce) => CaseKey.Of(
            $"expect.{name}",
            read,
            (s, value) => s with { Expect = set(s.Expect, value) },
            known => known.Scenario?.Expect is { IsEmpty: false } expect ? inForce(expect) : null);

    private static Expectations WithBisMax(Expectations expect, double bis)
    {
        BadInputException.ThrowIfOutside(bis, expect.BisMin ?? 0, 100, "it");
        return expect with { BisMax = bis };
    }
}
