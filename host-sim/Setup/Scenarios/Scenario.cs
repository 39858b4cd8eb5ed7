using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A case to simulate. The defaults are those of an empty scenario file.</summary>
internal sealed record Scenario
{
    public const double MinMinutes = 0.1;
    public const double MaxMinutes = 24 * 60;

    /// <summary>How long the emulated nurse takes to swap an empty syringe.</summary>
    public const int SyringeChangeSeconds = 20;

    public string Name { get; init; } = "scenario";

    public string Description { get; init; } = "";

    /// <summary>The files that it was read from, which no output may replace.</summary>
    public IReadOnlyList<string> InputFiles { get; init; } = [];

    /// <summary>What the user should hear of those files, although they can be used.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double Minutes { get; init; } = 40;

    public NamedController Controller { get; init; } = ControllerKind.Clinical;

    /// <summary>A program in place of the simulated patient.</summary>
    public ExternalProgram? Plant { get; init; }

    public double TargetBis { get; init; } = 50;

    public int Seed { get; init; } = 1;

    /// <summary>A single run's patient. All but the demographics also holds for a study's patients.</summary>
    public PatientSpec Patient { get; init; } = new("patient", Demographics.Paper);

    public Cohort Cohort { get; init; }

    /// <summary>Whether true parameters are drawn about their typical values, if there is no table.</summary>
    public bool Varied { get; init; }

    /// <summary>Whether the true parameters that a table's row leaves empty are drawn, rather than typical.</summary>
    public bool VaryRows { get; init; }

    /// <summary>The least and the greatest age of drawn patients, in place of the cohort's own.</summary>
    public IReadOnlyList<double>? AgeRange { get; init; }

    /// <summary>The same for their body mass index.</summary>
    public IReadOnlyList<double>? BmiRange { get; init; }

    /// <summary>No drawn parameter lies more than this many standard deviations from typical.</summary>
    public double TruncateSd { get; init; } = double.PositiveInfinity;

    /// <summary>The patients of a population file or of the built-in table; null when a study draws its own.</summary>
    public IReadOnlyList<PatientSpec>? Table { get; init; }

    /// <summary>How the user named <see cref="Table"/>.</summary>
    public string? PopulationSource { get; init; }

    /// <summary>The file that gave <see cref="Table"/>, if one did.</summary>
    public PopulationFile? PopulationFile { get; init; }

    /// <summary>What was read of a population file, and what was left.</summary>
    public string? PopulationAccount => PopulationFile is { } file ? $"{file.Path}: {file.Account}" : null;

    /// <summary>Whether the rows of a population that give no patient are listed, rather than refused.</summary>
    public bool SkipUnusable { get; init; }

    /// <summary>What the numbers in a population's column of sexes mean.</summary>
    public SexCoding? SexCoding { get; init; }

    /// <summary>How a study of it puts its patients in groups, if it does.</summary>
    public Grouping? Grouping { get; init; }

    /// <summary>Makes a single run that of the study's patient with this index.</summary>
    public int? PatientIndex { get; init; }

    public MonitorProtocol Protocol { get; init; }

    public NoiseModel Noise { get; init; }

    /// <summary>The simulated monitor's delay, which the controller is not told.</summary>
    public int DelaySeconds { get; init; }

    /// <summary>For every patient who has none of their own, from their noise seed and case's seconds.</summary>
    public Func<int, int, Disturbance>? Disturbance { get; init; }

    /// <summary>How the user named <see cref="Disturbance"/>.</summary>
    public string? DisturbanceSource { get; init; }

    public StimulationProfile Stimulation { get; init; }

    /// <summary>Whether an empty syringe is swapped for a full one after <see cref="SyringeChangeSeconds"/>.</summary>
    public bool ChangeSyringes { get; init; } = true;

    public ControllerChoices Choices { get; init; } = new();

    public Expectations Expect { get; init; } = new();

    /// <summary>In order of time.</summary>
    public IReadOnlyList<ScenarioEvent> Events { get; init; } = [];

    /// <summary>The length of a case whose patient has none of their own.</summary>
    public int DurationSeconds => ToSeconds(Minutes);

    public int LongestSeconds => ToSeconds(Table?.Max(row => row.Minutes ?? Minutes) ?? Minutes);

    /// <summary>Whether the scenario rules remifentanil out, by pump and by hand.</summary>
    public bool HasNoOpioid => Choices is { Ratio: 0, Preference: PreferenceKind.Ratio, RemifentanilCe: null or 0 }
        && !Events.Any(each => each is BolusEvent { RemifentanilUg: > 0 });

    public int DurationSecondsFor(Subject subject) => ToSeconds(subject.Minutes ?? Minutes);

    /// <summary>This scenario with every case of one length, whatever its patients say.</summary>
    public Scenario Lasting(double minutes) =>
        this with { Minutes = minutes, Table = Table?.Select(row => row with { Minutes = null }).ToList() };

    /// <summary>
    /// The controller's tuning with what the scenario chooses for it. The controller takes the scenario's population
    /// models as its own, but hears nothing of true parameters, a table's models, noise, delay or stimulation.
    /// </summary>
    public PlanSettings SettingsFor(NamedController controller, Demographics patient)
    {
        PlanSettings tuning = Tunings.For(controller.Kind, patient);
        PlanSettings settings = controller.Choices.Over(Choices.Over(tuning with
        {
            TargetBis = TargetBis,
            Monitor = Protocol,
            PropofolModel = Patient.PropofolModel ?? tuning.PropofolModel,
            RemifentanilModel = Patient.RemifentanilModel ?? tuning.RemifentanilModel,
        }));
        settings = controller.VariedChoices?.Over(settings) ?? settings;
        return HasNoOpioid ? settings with { PropofolModel = settings.PropofolModel.WithoutOpioid() } : settings;
    }

    /// <summary>That patient, with this scenario's models and parameters where they have none of their own.</summary>
    public PatientSpec Simulated(PatientSpec patient)
    {
        patient = patient.Over(Patient);
        return HasNoOpioid
            ? patient with { PropofolModel = (patient.PropofolModel ?? default).WithoutOpioid() }
            : patient;
    }

    /// <summary>This scenario with the patients of a population file, or of the built-in table.</summary>
    /// <param name="folder">Where a relative path starts.</param>
    public Scenario WithPopulation(string source, string folder = "", bool skipUnusable = false)
    {
        if (source.Equals(ThirteenPatients.Name, StringComparison.OrdinalIgnoreCase))
        {
            return this with { Table = ThirteenPatients.All, PopulationSource = source, PopulationFile = null };
        }

        string path = Path.Combine(folder, source);
        var file = PopulationFile.Read(path, Patient, skipUnusable || SkipUnusable, SexCoding);
        return this with
        {
            Table = file.Patients,
            PopulationSource = source,
            SkipUnusable = skipUnusable || SkipUnusable,
            PopulationFile = file,
            InputFiles = [.. InputFiles, path, .. file.DisturbanceFiles],
            Warnings = [.. Warnings, .. file.Warnings],
        };
    }

    /// <summary>This scenario with the disturbance in a file, or with theatre's drawn ones.</summary>
    /// <param name="file">The file that names it.</param>
    public Scenario WithDisturbance(string source, string file)
    {
        if (source.Equals(Theatre.Name, StringComparison.OrdinalIgnoreCase))
        {
            return this with { Disturbance = Theatre.Fitted.Noise.Draw, DisturbanceSource = source };
        }

        string path = DisturbanceFile.Beside(file, source);
        Disturbance read = DisturbanceFile.Read(path);
        return this with
        {
            Disturbance = (_, _) => read,
            DisturbanceSource = source,
            InputFiles = [.. InputFiles, path],
            Warnings = [.. Warnings, .. read.Warnings],
        };
    }

    /// <summary>The patient of a single run.</summary>
    public Subject SubjectFor() => PatientIndex is null && Table is null
        ? Population.Own(this)
        : Population.Draw(this, Seed, PatientIndex ?? 0);

    /// <summary>A new signal with the noise, delay, stimulation and disturbance of this patient's case.</summary>
    public BisSignal SignalFor(Subject subject)
    {
        StimulusEvent[] stimuli = [.. Events.OfType<StimulusEvent>()];
        double StimulationAt(double seconds)
        {
            double added = Stimulation.At(seconds);
            foreach (StimulusEvent stimulus in stimuli)
            {
                added += stimulus.IsActiveAt(seconds) ? stimulus.Bis : 0;
            }

            return added;
        }

        return new BisSignal(
            new MonitorNoise(Noise, subject.NoiseSeed),
            subject.DelaySeconds ?? DelaySeconds,
            StimulationAt,
            subject.Disturbance ?? Disturbance?.Invoke(subject.NoiseSeed, DurationSecondsFor(subject)));
    }

    private static int ToSeconds(double minutes) => (int)Math.Round(minutes * 60);
}
