using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>What sets one kind of table apart from plain CSV.</summary>
/// <param name="Marks">A table is of this kind if a column has one of these names.</param>
internal sealed record RecordingFormat(params string[] Marks)
{
    public static IReadOnlyList<RecordingFormat> All { get; } =
    [
        // The monitor's history export: a row for each minute of its last few hundred hours.
        new("AVGBIS") { FromMonitor = true, SessionGapSeconds = 600 },

        // Its .spa export, and its serial records.
        new("BISBIT00", "BISBIT", "DB13U01") { FromMonitor = true },

        // VitalDB's tracks.
        new("BIS/BIS", "Orchestra/PPF20_RATE", "Orchestra/PPF20_VOL") { TimeUnit = Unit.Parse("s") },

        // NanoTiva's trace. In other files a plain "target" may be a pump's.
        new("bis_measured") { Target = ["target"], IsSimulated = true },

        // The Python Anesthesia Simulator's trace. Its other columns that name a drug are the model's states.
        new("u_propo", "u_remi")
        {
            TimeUnit = Unit.Parse("s"),
            Propofol = new("u_propo", Unit.Parse("mg/s")),
            Remifentanil = new("u_remi", Unit.Parse("ug/s")),
        },

        // NONMEM and Monolix.
        new("AMT", "EVID", "MDV", "DV") { HasDoseEvents = true },
    ];

    /// <summary>Whether there is a block of columns for each channel, and an SQI in every whole row.</summary>
    public bool FromMonitor { get; private init; }

    /// <summary>A longer pause than this, or a step back, starts another case.</summary>
    public double? SessionGapSeconds { get; private init; }

    /// <summary>The unit of times whose heading has none.</summary>
    public Unit? TimeUnit { get; private init; }

    public string[] Target { get; private init; } = ["target_bis", "bis_target"];

    /// <summary>Whether the concentrations may be a varied patient's, far from any typical one's.</summary>
    public bool IsSimulated { get; private init; }

    /// <summary>Whether any doses are rows of their own, which <see cref="DoseEvents"/> reads.</summary>
    public bool HasDoseEvents { get; private init; }

    private DoseOptions? Propofol { get; init; }

    private DoseOptions? Remifentanil { get; init; }

    /// <summary>The user's options, completed with the dose columns and units that this kind of table has.</summary>
    public ReadingOptions Complete(ReadingOptions options, Table table)
    {
        DoseOptions Over(DoseOptions given, DoseOptions? usual) =>
            usual?.Column is { } name && (given.Column ?? name) == name && table.Find(name) is not null
                ? given with { Column = name, Unit = given.Unit ?? usual.Unit }
                : given;

        return options with
        {
            Propofol = Over(options.Propofol, Propofol),
            Remifentanil = Over(options.Remifentanil, Remifentanil),
        };
    }

    public static RecordingFormat Of(Table table) =>
        All.FirstOrDefault(format => table.Where(c => format.Marks.Any(m => Words.Fold(m) == c.Stem)) is not [])
            ?? new();
}
