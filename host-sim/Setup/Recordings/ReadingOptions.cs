namespace NanoTiva.Host.Setup;

/// <summary>How a drug is named in files and options, and the unit in which its amounts are counted.</summary>
internal sealed record Drug(string Name, string Amount, double Micrograms, params string[] Spellings)
{
    public static Drug Propofol { get; } = new("propofol", "mg", 1000, "propofol", "prop", "ppf");

    public static Drug Remifentanil { get; } =
        new("remifentanil", "ug", 1, "remifentanil", "remifentanyl", "remi", "rftn");

    public string ColumnOption => $"--{Name}-column";

    public string UnitOption => $"--{Name}-unit";

    public string StrengthOption => $"--{Name}-{Amount}-per-ml";
}

/// <summary>What the user has said of a drug's rate. Null leaves it to the file.</summary>
internal sealed record RateOptions(string? Column = null, RateUnit? Unit = null, double? AmountPerMl = null);

/// <summary>What the user has said of a table, where its headings say too little.</summary>
/// <param name="Patient">Gives the patient, from the one that the file carries if any. Called only for doses.</param>
/// <param name="TimeUnitSeconds">The seconds in one unit of the time column.</param>
/// <param name="IntervalSeconds">The time between rows, for a file without times.</param>
internal sealed record ReadingOptions(
    Func<Demographics?, Demographics> Patient,
    RateOptions Propofol,
    RateOptions Remifentanil,
    string? BisColumn,
    double? TimeUnitSeconds,
    double? IntervalSeconds);
