using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Where a case came from, which decides what its outputs may claim.</summary>
internal enum CaseSource
{
    /// <summary>The firmware ran here, against a simulated patient.</summary>
    Simulated,

    /// <summary>The controller was at the far end of the wires, so its kind and settings are not known.</summary>
    Emulated,

    /// <summary>Read from a file. It has no seed, and its concentrations are a model's.</summary>
    Recorded,

    /// <summary>A bench test. The controller was at the far end of the wires, and held the scenario's plan.</summary>
    Bench,
}

/// <summary>What a command adds to the standard outputs of a case.</summary>
internal sealed record CaseExtras
{
    public CaseSource Source { get; init; }

    /// <summary>With the command line's overrides. A recording has none.</summary>
    public Scenario? Scenario { get; init; }

    public Subject? Subject { get; init; }

    /// <summary>The patient's id in a population, if it came from one.</summary>
    public string? PatientId { get; init; }

    /// <summary>False for a recording of the monitor alone, whose patient and drugs are not known.</summary>
    public bool HasDoses { get; init; } = true;

    /// <summary>The metrics count from this time. A recording may begin long before its induction.</summary>
    public int InductionAtSeconds { get; init; }

    /// <summary>For trace.csv, after the standard ones, by row index.</summary>
    public IReadOnlyList<CsvColumn> Columns { get; init; } = [];

    /// <summary>For the summary, the report and the terminal.</summary>
    public IReadOnlyList<Measure> Measures { get; init; } = [];

    /// <summary>For the report, after the clinical figures.</summary>
    public IReadOnlyList<Figure> Figures { get; init; } = [];

    /// <summary>The firmware's case log, for a folder that was opened with room for one.</summary>
    public byte[]? Log { get; init; }

    /// <summary>What the MPC expected at each step, for a folder that was opened with room for them.</summary>
    public IReadOnlyList<Prediction>? Predictions { get; init; }

    /// <summary>Sentences for the summary, the top of the report and the terminal.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How the scenario's expectations, and the steps of a bench test, turned out.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; init; } = [];

    /// <summary>Null unless the case was a bench test.</summary>
    public TestVerdict? Verdict { get; init; }
}
