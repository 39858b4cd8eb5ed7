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
        Description = "CSV, a VitalDB export, a .spa export, an ASCII capture, a trace or a case log",
    };

    private readonly PatientOptions patient = new();
    private readonly RateOptionSet propofol = new(Drug.Propofol), remifentanil = new(Drug.Remifentanil);
    private readonly ControllerOptions controller = ControllerOptions.ForOne();
    private readonly Option<double?> target = ScenarioOptions.Target();
    private readonly Option<PropofolModel?> propofolModel = Model<PropofolModel>(Drug.Propofol);
    private readonly Option<RemifentanilModel?> remifentanilModel = Model<RemifentanilModel>(Drug.Remifentanil);
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/replay");

    private readonly Option<string?> scenarioName =
        CliOptions.Text("--scenario", "S", "Take the controller's settings from a scenario");

    private readonly Option<string?> bisColumn =
        CliOptions.Text("--bis-column", "NAME", "The column of BIS, by heading or number");

    private readonly Option<double?> timeUnit = CliOptions.Parsed<double?>(
        "--time-unit", "s|min|h|ms", "The unit of times whose heading has none", text => TimeColumn.ParseUnit(text));

    private readonly Option<double?> interval =
        CliOptions.Number("--interval", "SECONDS", "The time between rows, for a file without times", 0.001, 3600);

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
                .. propofol.All, .. remifentanil.All, bisColumn, timeUnit, interval, outFolder,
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
            FromRecording(line, bytes, path, scenario).Write(folder, output);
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
            Cli.Tell(error, failure);
        }

        return log.Failure is null ? ExitCode.Done : ExitCode.Failed;
    }

    private static Option<T?> Model<T>(Drug drug)
        where T : struct, Enum => CliOptions.Parsed<T?>(
        $"--{drug.Name}-model",
        string.Join('|', Enum.GetValues<T>().Select(Words.Of)),
        $"The kinetics of {drug.Name}",
        text => Words.Choose<T>(text));

    private ReplayOutputs FromRecording(ParseResult line, byte[] bytes, string path, Scenario scenario)
    {
        Recording? capture = MonitorCapture.Read(bytes, path);
        RecordingTable? table = capture is null ? new(InputFile.Decode(bytes, path), path, Reading(line)) : null;
        Recording recording = capture ?? table!.Read();
        if (line.GetValue(target) is not null)
        {
            recording = recording with { Seconds = [.. recording.Seconds.Select(s => s with { Target = null })] };
        }

        // Without doses no output shows the patient, so any will do.
        bool dosed = recording.DosingFrom is not null;
        PlanSettings settings = scenario.SettingsFor(
            scenario.Controller,
            dosed ? table!.Patient : patient.Over(line, Demographics.Paper));
        settings = settings with
        {
            TargetBis = line.GetValue(target) ?? settings.TargetBis,
            PropofolModel = line.GetValue(propofolModel) ?? settings.PropofolModel,
            RemifentanilModel = line.GetValue(remifentanilModel) ?? settings.RemifentanilModel,
        };
        ReplayedCase replay = dosed
            ? ReplayedCase.Of(recording, PlanSynthesis.Make(settings))
            : ReplayedCase.WithoutDrugs(recording, settings.TargetBis);
        return new ReplayOutputs(Path.GetFileName(path), replay, settings);
    }

    private ReadingOptions Reading(ParseResult line) => new(
        carried => carried is null ? patient.Require(line) : patient.Over(line, carried),
        propofol.Read(line),
        remifentanil.Read(line),
        line.GetValue(bisColumn),
        line.GetValue(timeUnit),
        line.GetValue(interval));

    private sealed class RateOptionSet(Drug drug)
    {
        private readonly Option<string?> column =
            CliOptions.Text(drug.ColumnOption, "NAME", $"The column of the {drug.Name} rate, by heading or number");

        private readonly Option<RateUnit?> unit = CliOptions.Parsed<RateUnit?>(
            drug.UnitOption, "UNIT", "Its unit if the heading has none: mL/h, mg/kg/h, ug/kg/min, ...", RateUnit.Parse);

        private readonly Option<double?> strength =
            CliOptions.Number(drug.StrengthOption, "N", "The syringe's concentration, for a rate in mL", 1, 250);

        public Option[] All => [column, unit, strength];

        public RateOptions Read(ParseResult line) =>
            new(line.GetValue(column), line.GetValue(unit), line.GetValue(strength));
    }
}
