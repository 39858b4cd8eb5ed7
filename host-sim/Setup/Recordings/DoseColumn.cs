using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>What a column says of a drug.</summary>
internal enum DoseRole
{
    Other,
    Rate,
    Total,
    Bolus,

    /// <summary>Each dose or a running total: the heading does not say which.</summary>
    Amount,
    Effect,
    Plasma,
}

/// <summary>One of a drug's columns, as its heading describes it.</summary>
internal sealed partial record DoseColumn(Table Table, int Index, Drug Drug)
{
    public Heading Heading => Table.Columns[Index];

    public DoseRole Role => Heading switch
    {
        var h when h.Has("ct", "target", "v", "va", "advice", "decided", "remaining", "vtbi") => DoseRole.Other,
        var h when h.Has("ce", "effect") => DoseRole.Effect,
        var h when h.Has("cp", "plasma") => DoseRole.Plasma,
        var h when h.Has("conc", "concentration", "model") || h.Unit?.Kind == "ug/ml" => DoseRole.Other,
        var h when h.Has("bolus") && !h.Has("total", "cumulative", "cum") => DoseRole.Bolus,
        var h when h.Has("rate") || h.Unit is { IsRate: true } => DoseRole.Rate,
        var h when h.Has("total", "cumulative", "cum", "vol", "volume", "infused", "delivered") => DoseRole.Total,
        var h when h.Has("amt", "amount") || h.Unit is { IsAmount: true } => DoseRole.Amount,
        _ => DoseRole.Rate,
    };

    public bool IsDose => Role is not (DoseRole.Other or DoseRole.Effect or DoseRole.Plasma);

    /// <summary>VitalDB names a pump's tracks by the syringe's strength, and records them in mL/h and mL.</summary>
    public bool IsTrack => Track().IsMatch(Heading.Stem);

    public Unit? Unit => Heading.Unit ?? (IsTrack ? Unit.Parse(Role == DoseRole.Total ? "mL" : "mL/h") : null);

    public double? AmountPerMl => Track().Match(Heading.Stem) is { Success: true } track
        ? NumberText.Parse(track.Groups[1].Value)
        : Table.PlaceOf(Index).Check(() => Heading.MicrogramsPerMl) / Drug.Micrograms;

    /// <summary>The unit to read doses in. An option can correct it, but never make an amount a rate.</summary>
    public Unit UnitOr(Unit? given)
    {
        Unit? unit = given ?? Unit;
        bool isAmount = unit is { IsAmount: true };
        string names = $"{Drug.Name}_bolus_{Drug.Amount} if each cell is a dose, "
            + $"or {Drug.Name}_total_{Drug.Amount} for a running total";
        string? problem = Role switch
        {
            DoseRole.Effect or DoseRole.Plasma => "this is a concentration, and not a dose.",
            DoseRole.Bolus when !isAmount => $"a bolus needs its unit, as in {Drug.Name}_bolus_{Drug.Amount}.",
            DoseRole.Total when !isAmount =>
                $"this is a running total, and not a rate. Give its unit, as in {Drug.Name}_total_ml.",
            DoseRole.Bolus or DoseRole.Total => null,
            _ when isAmount || Role == DoseRole.Amount => "this is an amount, and not a rate. Name the column, with "
                + $"its own unit, like {names}. If it repeats another column, give --ignore-column.",
            _ when unit is not { IsRate: true } => $"the rate's unit is not stated. Give it with {Drug.UnitOption}: "
                + $"mL/h, mg/kg/h or ug/kg/min, say. If it is no rate, name the column like {names}.",
            _ => null,
        };
        return problem is null ? unit! : throw Table.PlaceOf(Index).Refuse(problem);
    }

    [GeneratedRegex("^(?:orchestra)?(?:ppf|rftn)([1-9]0)(?:rate|vol)$")]
    private static partial Regex Track();
}
