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

    public PlanCommand()
        : base(
            "plan",
            "Precompute the controller for one patient, or describe a plan",
            "plan --sex male --age 40 --height 175 --weight 80 --out case.plan",
            "plan --scenario bench --csharp firmware/BuiltInPlan.cs",
            "plan --show case.plan") =>
        Array.ForEach<Option>(
            [.. patient.All, controller.Option, target, scenarioName, planFile, sourceFile, show], Add);

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        if (line.GetValue(show) is not { } shown)
        {
            Make(line, output, error);
        }
        else if (Options.FirstOrDefault(option => option != show && line.GetResult(option) is not null) is { } other)
        {
            throw new BadInputException($"--show describes a plan as it is, so it takes no {other.Name}.");
        }
        else
        {
            Describe(PlanFile.Read(shown), output, error);
        }

        return ExitCode.Done;
    }

    private static void Describe(byte[] bytes, TextWriter output, TextWriter error)
    {
        var plan = Plan.FromBytes(bytes);
        Array.ForEach(PlanText.Lines(plan), output.WriteLine);
        output.WriteLine($"plan: {bytes.Length} bytes, checksum {plan.Checksum:X8}");
        var guarantee = Guarantee.Of(plan);
        Array.ForEach(GuaranteeText.Lines(guarantee), output.WriteLine);
        if (GuaranteeText.Warning(guarantee) is { } warning)
        {
            Cli.Print(error, warning);
        }
    }

    private void Make(ParseResult line, TextWriter output, TextWriter error)
    {
        string? named = line.GetValue(scenarioName);
        Scenario scenario = controller.Over(line, named is null ? new Scenario() : BuiltInScenarios.GetOrRead(named));
        Demographics demographics = named is null || scenario.Table is not null
            ? patient.Require(line)
            : patient.Over(line, scenario.Patient.Demographics);
        (string? planPath, string? sourcePath) = (line.GetValue(planFile), line.GetValue(sourceFile));
        if ((planPath ?? sourcePath) is null)
        {
            throw new BadInputException("say where the plan goes, with --out FILE, --csharp FILE or both.");
        }

        if (planPath is not null && sourcePath is not null && FileIdentity.Same(planPath, sourcePath))
        {
            throw new BadInputException($"--out and --csharp both name {planPath}, so one would overwrite the other.");
        }

        string[] inputs = [.. scenario.InputFiles];
        OutputFolder? plan = planPath is null ? null : OutputFolder.ForFile(planPath, PlanKind, inputs);
        OutputFolder? source = sourcePath is null ? null : OutputFolder.ForFile(sourcePath, PlanSource.Kind, inputs);
        scenario = scenario with { TargetBis = line.GetValue(target) ?? scenario.TargetBis };
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, demographics);
        byte[] bytes = PlanWriter.ToBytes(PlanSynthesis.Make(settings));
        Array.ForEach(LeanBodyMass.Warnings([settings.Models]), warning => Cli.Print(error, $"warning: {warning}"));

        // The source goes first because it can still be refused, and then neither file may change.
        source?.Write(Encoding.UTF8.GetBytes(PlanSource.Write(bytes)));
        plan?.Write(bytes);
        Describe(bytes, output, error);
        output.WriteLine(TerminalText.Safe(
            $"Wrote {string.Join(" and ", new[] { planPath, sourcePath }.OfType<string>())}."));
    }
}
