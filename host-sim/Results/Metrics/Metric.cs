using System.Collections.Concurrent;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>A figure that describes a case.</summary>
/// <param name="Key">Its name in JSON and CSV, which scripts rely on.</param>
/// <param name="Group">The heading that reports put it under.</param>
/// <param name="Decimals">How many people are shown. Files keep more.</param>
internal sealed record Metric(string Key, string Group, string Label, string Unit, int Decimals)
{
    private const string OfPatients = "% of patients";
    private const string WholeCase = "Whole case";
    private const string Induction = "Induction (first 10 min)";
    private const string Maintenance = "Maintenance (from 10 min)";
    private const string Step = "Step stimulus";
    private const string Drugs = "Drugs and pumps";
    private const string Supervision = "Supervision and solver";
    private const string Plant = "The plant's other signals";

    private static readonly ConcurrentDictionary<string, SignalMetrics> OfSignals = new();

    /// <summary>A case that never gets there counts its whole length, so that no mean leaves it out.</summary>
    public static Metric TimeToBand { get; } = new("time_to_band_s", WholeCase, "Time to the band", "s", 0);

    public static Metric LightEpisode { get; } =
        new("light_episode_percent", WholeCase, "Light episode (1 min over target + 20)", OfPatients, 1);

    public static Metric DeepEpisode { get; } =
        new("deep_episode_percent", WholeCase, "Deep episode (1 min under target − 20)", OfPatients, 1);

    /// <summary>A case that never wakes counts the time that was left.</summary>
    public static Metric WakeTime { get; } = new("wake_time_s", WholeCase, "Time to wake (BIS 80)", "s", 0);

    public static Metric TargetChange { get; } = new("target_change_s", WholeCase, "Time to a new target ± 5", "s", 0);

    public static Metric InductionDeepEpisode { get; } =
        new("induction_deep_episode_percent", Induction, "Deep episode in induction", OfPatients, 1);

    public static Metric InductionIae { get; } = new("induction_iae", Induction, "Induction IAE", "BIS·s", 0);

    public static Metric TimeToTarget { get; } =
        new("time_to_target_s", Induction, "Time to target + 5 (TT), if reached in induction", "s", 0);

    public static Metric Nadir { get; } = new("nadir_bis", Induction, "Lowest BIS in induction", "", 1);

    public static Metric Below40 { get; } =
        new("below_40_percent", Induction, "Below BIS 40 in induction", OfPatients, 1);

    public static Metric Undershoot { get; } = new("undershoot_bis", Induction, "Undershoot (US)", "BIS", 1);

    public static Metric Settling5 { get; } = new("st10_s", Induction, "Settled within ±5 (ST10), if ever", "s", 0);

    public static Metric Settling10 { get; } = new("st20_s", Induction, "Settled within ±10 (ST20), if ever", "s", 0);

    public static Metric SleepTime { get; } = new("sleep_time_s", Induction, "Sleep time, if asleep at 10 min", "s", 0);

    public static Metric InductionLowTime { get; } =
        new("induction_low_time_s", Induction, "Induction below the band", "s", 0);

    public static Metric MaintenanceIae { get; } = new("maintenance_iae", Maintenance, "Maintenance IAE", "BIS·s", 0);

    public static Metric InRange { get; } = new("in_range_percent", Maintenance, "Maintenance in range", "%", 1);

    public static Metric OutOfRangeTime { get; } =
        new("out_of_range_s", Maintenance, "Maintenance out of range", "s", 0);

    public static Metric MaintenanceLowTime { get; } =
        new("maintenance_low_time_s", Maintenance, "Maintenance below the band", "s", 0);

    public static Metric Mdpe { get; } = new("mdpe_percent", Maintenance, "Bias (MDPE)", "%", 1);

    public static Metric Mdape { get; } = new("mdape_percent", Maintenance, "Inaccuracy (MDAPE)", "%", 1);

    public static Metric Wobble { get; } = new("wobble_percent", Maintenance, "Wobble", "%", 1);

    public static Metric Divergence { get; } = new("divergence_percent_h", Maintenance, "Divergence", "%/h", 1);

    public static Metric GlobalScore { get; } = new("global_score", Maintenance, "Global score", "", 1);

    public static Metric StepRecovery { get; } = new("step_ttp_s", Step, "Recovery from its start (TTp)", "s", 0);

    public static Metric StepNadir { get; } = new("step_nadirp_bis", Step, "Lowest BIS during it (NADIRp)", "", 1);

    public static Metric ReleaseRecovery { get; } = new("step_ttn_s", Step, "Recovery from its end (TTn)", "s", 0);

    public static Metric ReleasePeak { get; } = new("step_nadirn_bis", Step, "Highest BIS after it (NADIRn)", "", 1);

    public static DrugMetrics Propofol { get; } = ForDrug("Propofol", "mg", "mg", "µg/mL");

    public static DrugMetrics Remifentanil { get; } = ForDrug("Remifentanil", "ug", "µg", "ng/mL");

    public static Metric RemifentanilOff { get; } =
        new("remifentanil_off_percent", Drugs, "Maintenance with remifentanil off", "%", 1);

    public static Metric ValidSignal { get; } = new("valid_bis_percent", Supervision, "Valid BIS", "%", 1);

    public static Metric FallbackTime { get; } = new("fallback_s", Supervision, "Time in fallback", "s", 0);

    public static Metric AlarmTime { get; } = new("alarm_s", Supervision, "Time with an alarm", "s", 0);

    public static Metric CutSteps { get; } = new("cut_steps", Supervision, "Answers cut by the supervisor", "", 0);

    public static Metric OutOfRangeSteps { get; } =
        new("out_of_range_steps", Supervision, "Answers outside the pumps' range", "", 0);

    public static Metric WorkMean { get; } = new("work_mean", Supervision, "Solver multiply-adds, mean", "", 0);

    public static Metric WorkMax { get; } = new("work_max", Supervision, "Solver multiply-adds, most", "", 0);

    public static Metric CappedSteps { get; } =
        new("capped_steps_percent", Supervision, "Steps at the work cap", "%", 2);

    /// <summary>0 or 100 for one case, so that its mean over a study is the share of patients.</summary>
    public bool IsShareOfPatients => Unit == OfPatients;

    public bool IsOfPlant => Group == Plant;

    /// <summary>Whether it tells how the controller came to its doses, rather than what happened.</summary>
    public bool IsOfController =>
        ((Metric[])[WorkMean, WorkMax, CappedSteps, CutSteps, OutOfRangeSteps]).Contains(this);

    public string LabelWithUnit => Unit.Length == 0 ? Label : $"{Label}, {Unit}";

    /// <summary>As <see cref="LabelWithUnit"/>, to go with <see cref="ShowForCase"/>.</summary>
    public string LabelForCase => IsShareOfPatients ? Label : LabelWithUnit;

    public string Show(double? value) => Display.Number(value, Decimals);

    /// <summary>As <see cref="Show"/>, but one case is a yes or a no, and not a share of patients.</summary>
    public string ShowForCase(double? value) =>
        IsShareOfPatients && value is not null ? value > 0 ? "yes" : "no" : Show(value);

    /// <summary>The metrics of a further number that a plant answers. A name always gives the same objects.</summary>
    public static SignalMetrics OfSignal(string name) => OfSignals.GetOrAdd(name, _ => new(
        new($"plant_{name}_min", Plant, $"Plant's {name}, lowest", "", 2),
        new($"plant_{name}_mean", Plant, $"Plant's {name}, mean", "", 2),
        new($"plant_{name}_max", Plant, $"Plant's {name}, highest", "", 2)));

    private static DrugMetrics ForDrug(string drug, string amountKey, string amount, string concentration)
    {
        string key = drug.ToLowerInvariant();
        string movement = $"{amount}/s per min";
        return new(
            new($"{key}_{amountKey}_kg", Drugs, $"{drug} in induction", $"{amount}/kg", 2),
            new($"{key}_total_{amountKey}", Drugs, $"{drug} in all", amount, 0),
            new($"{key}_ce_peak", Drugs, $"{drug} effect-site peak", concentration, 2),
            new($"{key}_movement", Drugs, $"{drug} pump movement", movement, 3),
            new($"{key}_maintenance_movement", Drugs, $"{drug} movement in maintenance", movement, 3));
    }
}

/// <summary>The metrics that each drug has. Movement is the total variation of the rate, per minute.</summary>
internal sealed record DrugMetrics(
    Metric InductionDose, Metric TotalDose, Metric PeakEffect, Metric Movement, Metric MaintenanceMovement);

internal sealed record SignalMetrics(Metric Min, Metric Mean, Metric Max);

/// <summary>A metric's value. Null is a time never reached, or a figure that the case gives no data for.</summary>
internal readonly record struct Measure(Metric Metric, double? Value);
