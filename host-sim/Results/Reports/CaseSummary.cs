using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>A case with everything worked out that its summary, report and terminal lines show.</summary>
internal sealed class CaseSummary
{
    public CaseSummary(CaseResult result, CaseExtras extras)
    {
        Result = result;
        Extras = extras;
        int start = extras.InductionAtSeconds;
        CaseResult judged = start == 0 ? result : result with
        {
            Rows = [.. result.Rows.Skip(start).Select(row => row with { TimeSeconds = row.TimeSeconds - start })],
        };
        IEnumerable<Measure> measures = ForOneCase(CaseMetrics.Of(judged).Measures)
            .Select(measure => measure.Value is double.NaN ? measure with { Value = null } : measure);
        Metrics = new([.. measures, .. extras.Measures]);
        TrueBisMetrics = result.Rows.Any(row => row.BisTrue is not null)
            ? new([.. ForOneCase(BisMetrics.Of(result, BisSource.True))])
            : null;
        Timeline = new CaseTimeline(result);
        Settings = new ScenarioSettings(extras.Scenario, extras.HasDoses ? result.Settings : null)
        {
            Subject = extras.Subject,
            KnowsController = extras.Source != CaseSource.Emulated,
        }.ToJson();
        Settings["target"] ??= result.Settings.TargetBis;
    }

    public CaseResult Result { get; }

    public CaseExtras Extras { get; }

    public CaseMetrics Metrics { get; }

    public CaseMetrics? TrueBisMetrics { get; }

    public CaseTimeline Timeline { get; }

    public JsonObject Settings { get; }

    public string? Controller => Extras.Source is CaseSource.Simulated or CaseSource.Bench
        ? Result.ControllerName ?? Result.Settings.Controller.Key()
        : null;

    public int? Seed => Extras.Source == CaseSource.Recorded ? null : Result.Seed;

    public string Description => string.Join("; ", new[]
    {
        !Extras.HasDoses
            ? "monitor only"
            : (Extras.PatientId is null ? "" : $"patient {Extras.PatientId}: ") + Result.Settings.Patient,
        Controller is null ? null : $"controller {Controller}",
        $"{Display.Short(Math.Round(Timeline.EndSeconds / 60.0, 1))} min",
        Seed is null ? null : FormattableString.Invariant($"seed {Seed}"),
    }.OfType<string>());

    /// <summary>A metric's value, or why it has none.</summary>
    public string Show(Metric metric, CaseMetrics? on = null)
    {
        int seconds = Timeline.EndSeconds - Extras.InductionAtSeconds;
        return (on ?? Metrics)[metric] switch
        {
            null => (on ?? Metrics).Why(metric, seconds),
            double time when metric == Metric.TimeToBand && time >= seconds =>
                (on ?? Metrics)[Metric.LightEpisode] is null ? "no valid BIS" : $"not reached in {seconds}",
            double value => metric.ShowForCase(value),
        };
    }

    public JsonObject ToJson()
    {
        Demographics patient = Result.Settings.Patient;
        return new JsonObject
        {
            ["version"] = Display.Version,
            ["source"] = Extras.Source.ToString().ToLowerInvariant(),
            ["scenario"] = Result.ScenarioName,
            ["verdict"] = Extras.Verdict is { } verdict ? Words.Of(verdict) : null,
            ["controller"] = Controller,
            ["seed"] = Seed,
            ["duration_s"] = Timeline.EndSeconds,
            ["patient"] = !Extras.HasDoses ? null : new JsonObject
            {
                ["id"] = Extras.PatientId,
                ["sex"] = patient.Sex.ToString().ToLowerInvariant(),
                ["age"] = patient.AgeYears,
                ["height_cm"] = patient.HeightCm,
                ["weight_kg"] = patient.WeightKg,
            },
            ["metrics"] = SummaryJson.Object(Metrics.Measures),
            ["metrics_true_bis"] = TrueBisMetrics is null ? null : SummaryJson.Object(TrueBisMetrics.Measures),
            ["missing"] = SummaryJson.Object(
                Metrics.Measures.Where(measure => measure.Value is null), m => m.Metric.Key, m => Show(m.Metric)),
            ["events"] = ToJson(Timeline.Events),
            ["modes"] = ToJson(Timeline.Modes),
            ["alarms"] = ToJson(Timeline.Alarms),
            ["checks"] = Extras.Outcomes.ToJson(),
            ["notes"] = new JsonArray([.. Extras.Notes.Select(note => JsonValue.Create(note))]),
            ["settings"] = Settings.DeepClone(),
        };
    }

    public void Print(TextWriter terminal)
    {
        terminal.WriteLine(TerminalText.Safe($"{Result.ScenarioName}: {Description}"));
        Metric[] shown = [.. Headlines.Of(Metrics), .. Extras.Measures.Select(measure => measure.Metric)];
        TerminalText.WriteTable(
            terminal,
            [["On the measured BIS:", ""], .. shown.Select(metric => new[] { metric.LabelForCase, Show(metric) })]);
        terminal.WriteLine(string.Join(Environment.NewLine, Headlines.Legend));
        if (Timeline.Modes.Count > 0)
        {
            IEnumerable<string> alarms = Timeline.Alarms.DistinctBy(alarm => alarm.Name)
                .Select(alarm => $"{alarm.Name} at {Display.Clock(alarm.FromSeconds)}");
            terminal.WriteLine(TerminalText.Safe($"Alarms: {string.Join(", ", alarms.DefaultIfEmpty("none"))}"));
        }

        foreach (string note in Extras.Notes)
        {
            terminal.WriteLine(TerminalText.Safe(note));
        }
    }

    private static IEnumerable<Measure> ForOneCase(IEnumerable<Measure> measures) =>
        measures.Where(measure => measure.Metric != Metric.Below40);

    private static JsonArray ToJson(IEnumerable<Episode> episodes) => new(
    [
        .. episodes.Select(episode => new JsonObject
        {
            ["name"] = episode.Name,
            ["from_s"] = episode.FromSeconds,
            ["to_s"] = episode.ToSeconds,
        }),
    ]);
}
