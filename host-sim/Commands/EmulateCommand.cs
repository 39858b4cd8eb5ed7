using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class EmulateCommand : CliCommand
{
    private readonly ScenarioOptions options;
    private readonly PortOptions portOptions = new();
    private readonly ProgramOptions programs = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

    private readonly Option<bool> pty = new("--pty")
    {
        Description = "Make ptys, linked as bis, propofol and remifentanil in the output folder's pty/ (Linux)",
    };

    private readonly Option<bool> sharedLine =
        new("--shared-line") { Description = "With --pty: put both pumps on the pty named propofol" };

    private readonly Option<double?> wait =
        CliOptions.Number("--wait", "SECONDS", "Fail if no pump has been started after this long", 1, 86400);

    public EmulateCommand()
        : base(
            "emulate",
            "Be the patient, the monitor and both pumps in real time, for a board or for 'control'",
            "emulate --pty",
            "emulate bench --bis /dev/ttyUSB0 --propofol /dev/ttyUSB1 --remifentanil /dev/ttyUSB2 --wait 120")
    {
        options = ScenarioOptions.ForCase(this, "surgery");
        Array.ForEach<Option>(
            [.. portOptions.All, pty, sharedLine, wait, programs.Plant, programs.Timeout, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        PortNames? names = NamedPorts(line);
        Scenario scenario = options.Resolve(line, line.GetValue(programs.Plant));
        OutputFolder folder = CaseOutputs.Open(line.GetRequiredValue(outFolder), [.. scenario.InputFiles]);
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        bool shared = names?.PumpsShareALine ?? line.GetValue(sharedLine);
        PortNames.CheckAddresses(shared, settings.Propofol.PumpAddress, settings.Remifentanil.PumpAddress);
        WarnOfLimits(scenario, error);

        using ProgramPool pool = programs.Pool(line);
        ProgramCase? plant =
            scenario.Plant is null ? null : new(pool, scenario.Plant, scenario, subject, settings.PeriodSeconds);

        // A real port takes its own time over each byte.
        var rig = new Rig(scenario, subject, settings, 0, shared, wireTime: names is null, plant);
        using var end = new EndSignals();
        var session = new EmulationSession(rig.DurationSeconds, end);
        WiredBench bench;
        Prompts prompts;
        string[] plantFailure = [];
        using (BenchPorts? ports = names is null ? null : BenchPorts.ForDevices(names, scenario.Protocol))
        using (PtyFolder? ptys = names is null ? new PtyFolder(folder.PathOf("pty")) : null)
        {
            bench = ports is null
                ? OnPtys(rig, ptys!, output)
                : new WiredBench(rig, ports.Monitor, ports.Propofol, ports.Remifentanil);
            prompts = new Prompts(bench, session.Announce);
            output.WriteLine($"patient: {subject.Demographics}. The controller's plan should be for the same.");
            try
            {
                session.Run(bench, line.GetValue(wait), () => ports?.Report(session.Announce), output);
                plant?.End();
                pool.Finish();
            }
            catch (ProgramException e) when (rig.Rows.Count > 2)
            {
                // A case in real time is not quickly run again, so what there is of it is written.
                plantFailure = [e.Message];
            }
        }

        List<TraceRow> rows = bench.CompleteRows;
        if (rows.Count < 2)
        {
            Cli.Print(error, rig.StartUs is null
                ? $"no pump was started, so nothing was written. At the end: {BenchPicture.Of(rig).ToLine()}."
                : "the case ended as it began, so nothing was written.");
            return ExitCode.Failed;
        }

        int endSeconds = rows[^1].TimeSeconds;
        string[] cutShort =
            rig.IsFinished ? [] : [$"The case was ended at {endSeconds} s of {rig.DurationSeconds}."];
        Outcome[] outcomes = scenario.Expect.IsEmpty ? [] :
        [
            .. plantFailure.Concat(cutShort).Select(Outcome.NotPerformed),
            .. Unconfirmed(bench, prompts),
            .. scenario.Expect.Judge(rows, settings, rig.IsFinished),
        ];
        string[] failures = [.. plantFailure.Union(outcomes.Problems())];
        CaseMark[] marks = [.. rig.Marks.Where(mark => mark.AtSeconds <= endSeconds)];
        CaseOutputs.Write(new(scenario.Name, scenario.Seed, settings, rows, marks, null), folder, output, new()
        {
            Source = CaseSource.Emulated,
            Scenario = scenario,
            Subject = subject,
            PatientId = scenario.PatientIndex is null && scenario.Table is null ? null : subject.Id,
            Verdict = outcomes is [] ? null : outcomes.Overall(),
            Outcomes = outcomes,
            Notes =
            [
                .. cutShort.Union(failures),
                .. prompts.Asked.Select(task => $"Left to the operator: {task}."),
                "The emulator cannot see the controller's plan, so nothing shows that it was for this patient. "
                    + "'nanotiva test' uploads the plan and checks it.",
            ],
        });
        Array.ForEach(failures, failure => Cli.Print(error, failure));
        output.WriteLine(outcomes is [] ? "The scenario has no expectations, so nothing was judged."
            : $"{outcomes.Overall().Banner()}: " + outcomes.Overall() switch
            {
                TestVerdict.Passed => "the scenario's expectations held.",
                TestVerdict.Failed => "the scenario's expectations did not hold.",
                _ => "the scenario was not carried out as written, or could not be judged.",
            });
        return failures is [] ? ExitCode.Done : ExitCode.Failed;
    }

    // Expectations that held mean nothing unless the scenario was carried out, by a controller that was there.
    private static IEnumerable<Outcome> Unconfirmed(WiredBench bench, Prompts prompts) =>
    [
        .. Unperformable.LateEvents(bench.Rig.Scenario, bench.Rig.DurationSeconds),
        .. prompts.Asked.Select(task => Outcome.NotPerformed(
            $"The emulator cannot confirm that anyone carried out '{task}'. 'nanotiva test' carries it out itself.")),
        .. bench.SilentAtSeconds is double at
            ? [Outcome.NotPerformed($"By {at:0} s the controller had fallen silent on every line.")]
            : (Outcome[])[],
    ];

    private static WiredBench OnPtys(Rig rig, PtyFolder ptys, TextWriter output)
    {
        Pty Add(string name)
        {
            Pty made = ptys.Add(name);
            output.WriteLine(TerminalText.Safe($"{name}: {made.Device} (also {ptys.PathOf(name)})"));
            return made;
        }

        (Pty monitor, Pty propofol) = (Add("bis"), Add("propofol"));
        Pty remifentanil = rig.Remifentanil.Link == rig.Propofol.Link ? propofol : Add("remifentanil");
        return new WiredBench(rig, monitor, propofol, remifentanil);
    }

    private static void WarnOfLimits(Scenario scenario, TextWriter error)
    {
        string[] tasks =
        [
            .. scenario.Events.Where(Prompts.NeedsAPerson)
                .Select(happening => $"{happening.Label} at {happening.AtSeconds:0} s"),
        ];
        if (tasks is not [])
        {
            Cli.Print(error, "warning: the emulator cannot act on the controller or speak for its operator, so it "
                + $"will prompt you for: {string.Join(", ", tasks)}. It cannot confirm them, so it will not "
                + "give a pass. 'nanotiva test' carries them out itself.");
        }

        if (scenario.Expect.Checks.Any(check => check.Condition is not (Condition.Infusing or Condition.Idle)))
        {
            Cli.Print(error, "warning: the emulator cannot see the controller's alarms or mode, so it cannot judge "
                + "the checks on them and will not give a pass. 'nanotiva test' can.");
        }
    }

    private PortNames? NamedPorts(ParseResult line) => (line.GetValue(pty), line.GetValue(sharedLine)) switch
    {
        (true, _) when portOptions.AnyGiven(line) =>
            throw new BadInputException("--pty makes its own ports, so name none."),
        (true, _) => null,
        (false, true) =>
            throw new BadInputException("--shared-line goes with --pty. On real ports, name one port for both pumps."),
        _ => portOptions.Require(line, ", or use --pty"),
    };
}
