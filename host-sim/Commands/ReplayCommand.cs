using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed class ReplayCommand : CliCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A table of BIS, doses or both, the monitor's export, a terminal's capture, or a case log",
    };

    private readonly PatientOptions patient = new();
    private readonly RecordingOptions reading = new();
    private readonly ControllerOptions controller = ControllerOptions.ForOne();
    private readonly Option<double?> target = ScenarioOptions.Target();
    private readonly Option<PropofolModel?> propofolModel = Model<PropofolModel>(Drug.Propofol);
    private readonly Option<RemifentanilModel?> remifentanilModel = Model<RemifentanilModel>(Drug.Remifentanil);
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/replay");

    private readonly Option<string?> scenarioName =
        CliOptions.Text("--scenario", "S", "Take the controller's settings from a scenario");

    public ReplayCommand()
        : base(
            "replay",
            "Put a recorded case through the model, the estimator and the controller",
            "replay out/case.log",
            "replay case.csv --sex female --age 58 --height 160 --weight 55 --remifentanil-model minto",
            "replay L03071339.spa")
    {
        Add(file);
        Array.ForEach<Option>(
            [
                .. patient.All, controller.Option, target, propofolModel, remifentanilModel, scenarioName,
                .. reading.All, outFolder,
            ],
            Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        string path = line.GetRequiredValue(file);
        Scenario scenario = line.GetValue(scenarioName) is { } named ? BuiltInScenarios.GetOrRead(named) : new();
        scenario = controller.Over(line, scenario);
        OutputFolder folder = CaseOutputs.Open(line.GetRequiredValue(outFolder), [path, .. scenario.InputFiles]);
        byte[] bytes = LogFile.Decode(InputFile.ReadBytes(path, Recording.MaxMegabytes));
        if (!LogRecords.Find(bytes).Any())
        {
            FromRecording(line, bytes, path, scenario, error).Write(folder, output);
            return ExitCode.Done;
        }

        if (Options.FirstOrDefault(option => option != outFolder && line.GetResult(option) is not null) is { } other)
        {
            throw new BadInputException(
                $"a case log carries its own patient and settings, so it takes no {other.Name}. "
                + "To try others, replay the trace.csv that its replay writes.");
        }

        var log = new LogReplay(bytes, path);
        new ReplayOutputs(Path.GetFileName(path), log.Replay(), log.Settings(), log).Write(folder, output);
        if (log.Failure is { } failure)
        {
            Cli.Print(error, failure);
        }

        return log.Failure is null ? ExitCode.Done : ExitCode.Failed;
    }

    private static Option<T?> Model<T>(Drug drug)
        where T : struct, Enum => CliOptions.Parsed<T?>(
        $"--{drug.Name}-model",
        string.Join('|', Enum.GetValues<T>().Select(Words.Of)),
        $"The kinetics of {drug.Name}",
        text => Words.Choose<T>(text));

    private ReplayOutputs FromRecording(
        ParseResult line, byte[] bytes, string path, Scenario scenario, TextWriter error)
    {
        Recording recording = RecordingFile.Read(bytes, path, reading.Read(line, patient.Stated(line)));
        if (line.GetValue(target) is not null)
        {
            recording = recording with { Seconds = [.. recording.Seconds.Select(s => s with { Target = null })] };
        }

        // Without doses no output shows the patient, so any will do.
        bool dosed = recording.DosingFrom is not null;
        PlanSettings settings = scenario.SettingsFor(
            scenario.Controller, recording.Patient ?? patient.Over(line, Demographics.Paper));
        settings = settings with
        {
            TargetBis = line.GetValue(target) ?? settings.TargetBis,
            PropofolModel = line.GetValue(propofolModel) ?? settings.PropofolModel,
            RemifentanilModel = line.GetValue(remifentanilModel) ?? settings.RemifentanilModel,
        };
        List<string> notes = [.. recording.Notes], warnings = [.. recording.Warnings];
        if (dosed && settings.PropofolModel == PropofolModel.Eleveld)
        {
            bool opioid = recording.Seconds.Any(second => second.Remifentanil.IsGiven);
            settings = opioid ? settings : settings with { PropofolModel = settings.PropofolModel.WithoutOpioid() };
            notes.Add(opioid
                ? "Propofol follows Eleveld's form with opioids."
                : "No remifentanil is recorded, so propofol follows Eleveld's form without opioids. "
                    + "If another opioid was given, add --propofol-model eleveld-opioid.");
        }

        warnings.AddRange(dosed ? LeanBodyMass.Warnings([settings.Models]) : []);
        warnings.ForEach(warning => Cli.Print(error, $"warning: {warning}"));
        recording = recording with { Notes = [.. notes, .. warnings.Select(warning => $"Warning: {warning}")] };
        ReplayedCase replay = dosed
            ? ReplayedCase.Of(recording, PlanSynthesis.Make(settings))
            : ReplayedCase.WithoutDrugs(recording, settings.TargetBis);
        return new ReplayOutputs(Path.GetFileName(path), replay, settings);
    }
}
