namespace NanoTiva.Host.Setup;

/// <summary>A parameter of the simulated patient, by its name in scenarios and populations.</summary>
internal sealed record TrueParameter(
    string Name, double Min, double Max, string Unit, Func<Subject, double> Of, Func<Subject, double, Subject> Set)
{
    /// <summary>The ranges hold any patient whom the variability can draw in practice.</summary>
    public static IReadOnlyList<TrueParameter> All { get; } =
    [
        OfResponse("c50p", 0.1, 100, "µg/mL", r => r.C50Propofol, (r, x) => r with { C50Propofol = x }),
        OfResponse("c50r", 0.1, 10_000, "ng/mL", r => r.C50Remifentanil, (r, x) => r with { C50Remifentanil = x }),
        OfResponse("gamma", 0.1, 20, "", r => r.Gamma, (r, x) => r with { Gamma = x }),
        OfResponse("beta", 0, 100, "", r => r.Beta, (r, x) => r with { Beta = x }),
        OfResponse("e0", 50, 100, "", r => r.E0, (r, x) => r with { E0 = x }),
        OfResponse("emax", 10, 300, "", r => r.Emax, (r, x) => r with { Emax = x }),
        .. OfDrug("propofol_", s => s.Propofol, (s, k) => s with { Propofol = k }),
        .. OfDrug("remifentanil_", s => s.Remifentanil, (s, k) => s with { Remifentanil = k }),
    ];

    private static TrueParameter OfResponse(
        string name,
        double min,
        double max,
        string unit,
        Func<ResponseSurface, double> of,
        Func<ResponseSurface, double, ResponseSurface> set) =>
        new(name, min, max, unit, s => of(s.Response), (s, x) => s with { Response = set(s.Response, x) });

    private static TrueParameter[] OfDrug(
        string prefix, Func<Subject, Kinetics> drug, Func<Subject, Kinetics, Subject> setDrug)
    {
        TrueParameter Make(
            string name, double max, string unit, Func<Kinetics, double> of, Func<Kinetics, double, Kinetics> set) =>
            new(prefix + name, 0.0001, max, unit, s => of(drug(s)), (s, x) => setDrug(s, set(drug(s), x)));

        return
        [
            Make("v1", 1000, "L", k => k.V1, (k, x) => k with { V1 = x }),
            Make("v2", 5000, "L", k => k.V2, (k, x) => k with { V2 = x }),
            Make("v3", 50_000, "L", k => k.V3, (k, x) => k with { V3 = x }),
            Make("cl1", 100, "L/min", k => k.Cl1, (k, x) => k with { Cl1 = x }),
            Make("cl2", 100, "L/min", k => k.Cl2, (k, x) => k with { Cl2 = x }),
            Make("cl3", 100, "L/min", k => k.Cl3, (k, x) => k with { Cl3 = x }),
            Make("ke0", 1000, "per minute", k => k.Ke0, (k, x) => k with { Ke0 = x }),
        ];
    }
}
