using System.CommandLine;
using System.Text;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed class PlanCommand : CliCommand
{
    private static readonly OutputKind PlanKind = OutputKind.BeginningWith("a plan", "NTPL");

    private readonly PatientOptions patient = new();
    private readonly ControllerOptions controller = ControllerOptions.ForOne();
    private readonly Option<double?> target = ScenarioOptions.Target();
    private readonly Option<string?> planFile = CliOptions.Text("--out", "FILE", "Write the plan here");
    private readonly Option<string?> show = CliOptions.Text("--show", "FILE", "Describe this plan instead");

    private readonly Option<string?> sourceFile =
        CliOptions.Text("--csharp", "FILE", "Write the plan as source for the firmware build");

    private readonly Option<string?> scenarioName =
        CliOptions.Text("--scenario", "S", "Take the patient, syringes, limits and preference from a scenario");

    private readonly Option<string?> exportFile =
        CliOptions.Text("--export", "FILE", "Write an MPC's matrices and terminal sets as JSON");

    private readonly Option<string?> reportFile =
        CliOptions.Text("--report", "FILE", "Write an HTML page that draws an MPC's terminal sets and feasible states");

    public PlanCommand()
        : base(
            "plan",
            "Precompute the controller for one patient, or describe a plan",
            "plan --sex male --age 40 --height 175 --weight 80 --out case.plan",
            "plan --scenario bench --csharp firmware/BuiltInPlan.cs",
            "plan --show case.plan --export case.json --report case.html") =>
        Array.ForEach<Option>(
            [
                .. patient.All, controller.Option, target, scenarioName,
                planFile, sourceFile, exportFile, reportFile, show,
            ],
            Add);

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        Option[] withShow = [show, exportFile, reportFile];
        if (line.GetValue(show) is not { } shown)
        {
            Make(line, output, error);
        }
        else if (Options.Except(withShow).FirstOrDefault(option => line.GetResult(option) is not null) is { } other)
        {
            throw new BadInputException($"--show describes a plan as it is, so it takes no {other.Name}.");
        }
        else
        {
            byte[] bytes = PlanFile.Read(shown);
            Finish(bytes, Open(line, [shown]), output, error);
        }

        return ExitCode.Done;
    }

    private static string[] Describe(Plan plan, int bytes, Guarantee? guarantee) =>
    [
        .. PlanText.Lines(plan),
        $"plan: {bytes} bytes, checksum {plan.Checksum:X8}",
        .. GuaranteeText.Lines(guarantee),
    ];

    private static byte[] BytesOf(OutputFile file)
    {
        using var stream = new MemoryStream();
        file.Write(stream);
        return stream.ToArray();
    }

    private void Make(ParseResult line, TextWriter output, TextWriter error)
    {
        string? named = line.GetValue(scenarioName);
        Scenario scenario = controller.Over(line, named is null ? new Scenario() : BuiltInScenarios.GetOrRead(named));
        Demographics demographics = named is null || scenario.Table is not null
            ? patient.Require(line)
            : patient.Over(line, scenario.Patient.Demographics);
        List<Destination> files = Open(line, [.. scenario.InputFiles]);
        if (files is [])
        {
            throw new BadInputException(
                "say where the plan goes, with --out FILE, --csharp FILE, --export FILE or --report FILE.");
        }

        scenario = scenario with { TargetBis = line.GetValue(target) ?? scenario.TargetBis };
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, demographics);
        byte[] bytes = PlanWriter.ToBytes(PlanSynthesis.Make(settings));
        Array.ForEach(LeanBodyMass.Warnings([settings.Models]), warning => Cli.Print(error, $"warning: {warning}"));
        Finish(bytes, files, output, error);
    }

    private List<Destination> Open(ParseResult line, string[] inputs)
    {
        (Option<string?> Option, OutputKind Kind)[] kinds =
        [
            (planFile, PlanKind),
            (sourceFile, PlanSource.Kind),
            (exportFile, PlanExport.Kind),
            (reportFile, PlanReport.Kind),
        ];
        (Option Option, string Path, OutputKind Kind)[] named =
        [
            .. from file in kinds
               let path = line.GetValue(file.Option)
               where path is not null
               select ((Option)file.Option, path, file.Kind),
        ];
        foreach ((Option option, string path, _) in named)
        {
            if (named.First(other => other.Option == option || FileIdentity.Same(other.Path, path)).Option is var first
                && first != option)
            {
                throw new BadInputException(
                    $"{first.Name} and {option.Name} both name {path}, so one would overwrite the other.");
            }
        }

        return [.. named.Select(file =>
            new Destination(file.Option, file.Path, OutputFolder.ForFile(file.Path, file.Kind, inputs)))];
    }

    // Writes the files, and describes the plan.
    private void Finish(byte[] bytes, List<Destination> files, TextWriter output, TextWriter error)
    {
        var plan = Plan.FromBytes(bytes);
        var guarantee = Guarantee.Of(plan);
        string[] description = Describe(plan, bytes.Length, guarantee);
        byte[] ContentFor(Option option) =>
            option == planFile ? bytes
            : option == sourceFile ? Encoding.UTF8.GetBytes(PlanSource.Write(bytes))
            : !ControllerKinds.IsMpc(plan.Controller) ? throw new BadInputException(
                $"{option.Name} shows the matrices and sets of an MPC, and {plan.Controller.Key()} is not one. "
                + "Use clinical, benchmark or paper.")
            : option == exportFile ? PlanExport.ToBytes(plan)
            : BytesOf(PlanReport.Page(plan, description).ToFile());

        // Any of the contents can still be refused, and then no file may change.
        byte[][] contents = [.. files.Select(file => ContentFor(file.Option))];
        foreach ((Destination file, byte[] content) in files.Zip(contents))
        {
            file.Folder.Write(content);
        }

        Array.ForEach(description, output.WriteLine);
        if (GuaranteeText.Warning(guarantee) is { } warning)
        {
            Cli.Print(error, warning);
        }

        if (files is not [])
        {
            output.WriteLine(TerminalText.Safe($"Wrote {string.Join(" and ", files.Select(file => file.Path))}."));
        }
    }

    private sealed record Destination(Option Option, string Path, OutputFolder Folder);
}
