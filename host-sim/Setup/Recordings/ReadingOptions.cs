using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>How a drug is named in files and options, and the unit in which its amounts are counted.</summary>
/// <param name="Concentration">The unit of its concentrations in the body.</param>
internal sealed record Drug(
    string Name, string Amount, double Micrograms, Unit Concentration, params string[] Spellings)
{
    // The label gives up to 2.5 mg/kg for induction, and up to 12 mg/kg/h after it.
    public static Drug Propofol { get; } = new(
        "propofol", "mg", 1000, Unit.Parse("µg/mL"), "propofol", "prop", "ppf", "diprivan")
    { StrongestPerMl = 20, MostPerKgAtOnce = 6, MostPerKgHour = 24 };

    public static Drug Remifentanil { get; } = new(
        "remifentanil", "ug", 1, Unit.Parse("ng/mL"), "remifentanil", "remifentanyl", "remi", "rftn", "ultiva")
    { StrongestPerMl = 50, MostPerKgAtOnce = 15, MostPerKgHour = 120 };

    /// <summary>The strongest syringe in common use.</summary>
    public double StrongestPerMl { get; private init; }

    /// <summary>No stretch of a real case has more than this, plus <see cref="MostPerKgHour"/> for its time.</summary>
    public double MostPerKgAtOnce { get; private init; }

    public double MostPerKgHour { get; private init; }

    public string ColumnOption => $"--{Name}-column";

    public string UnitOption => $"--{Name}-unit";

    public string StrengthOption => $"--{Name}-{Amount}-per-ml";
}

/// <summary>What the user has said of a drug's doses. Null leaves it to the file.</summary>
internal sealed record DoseOptions(string? Column = null, Unit? Unit = null, double? AmountPerMl = null);

/// <summary>What a jump of an hour in a recording's clock is.</summary>
internal enum ClockJump
{
    /// <summary>The clock was changed, and the hour did not pass.</summary>
    SummerTime,

    /// <summary>The hour passed without a record.</summary>
    Gap,
}

/// <summary>What the user has said of a recording. Null leaves it to the file.</summary>
internal sealed record ReadingOptions
{
    public StatedPatient Patient { get; init; } = new();

    public DoseOptions Propofol { get; init; } = new();

    public DoseOptions Remifentanil { get; init; } = new();

    public string? BisColumn { get; init; }

    public string? TimeColumn { get; init; }

    public Unit? TimeUnit { get; init; }

    public CompactTime? TimeFormat { get; init; }

    /// <summary>The time between rows, for a file without times.</summary>
    public double? IntervalSeconds { get; init; }

    public ClockJump? ClockJump { get; init; }

    /// <summary>Which case of a file that has several: its id, or its number in the list.</summary>
    public string? Session { get; init; }

    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    public DoseOptions For(Drug drug) => drug == Drug.Propofol ? Propofol : Remifentanil;
}
