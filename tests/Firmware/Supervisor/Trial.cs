using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Firmware;

/// <summary>
/// A case through the wires, with the campaign's oracle watching. Unless a test says otherwise the patient is the
/// nominal one, so the patient's concentrations are what the model's should be.
/// </summary>
internal sealed class Trial
{
    public Trial(Scenario scenario, bool sharedLine = false)
        : this(CaseOf(scenario) with { SharedPumpLine = sharedLine })
    {
    }

    public Trial(ControllerKind controller, params ScenarioEvent[] events)
        : this(new Scenario { Controller = controller, Events = events })
    {
    }

    public Trial(FaultCase faultCase) => (Oracle, Settings) = (faultCase.SetUp(), faultCase.Settings);

    /// <summary>The laws that settle the nominal patient on the target within minutes. The campaign has all.</summary>
    public static IEnumerable<ControllerKind> Controllers =>
        [ControllerKind.Clinical, ControllerKind.Benchmark, ControllerKind.Paper, ControllerKind.Pid];

    public static ControllerChoices TwoAddresses { get; } = new() { Remifentanil = new() { PumpAddress = 1 } };

    public Oracle Oracle { get; }

    public PlanSettings Settings { get; }

    public VirtualBench Bench => Oracle.Bench;

    public Rig Rig => Bench.Rig;

    /// <summary>The firmware's models and law.</summary>
    public Controller Controller => Bench.Firmware.Case.Supervisor.Dosing.Controller;

    public TraceRow this[int second] => Rig.Rows[second];

    public static FaultCase CaseOf(Scenario scenario)
    {
        NanoTiva.Host.Setup.Subject subject = scenario.SubjectFor();
        return new(scenario, subject, scenario.SettingsFor(scenario.Controller, subject.Demographics));
    }

    public static ControllerChoices Ceilings(double propofol, double remifentanil) =>
        new() { Propofol = new() { CeilingCe = propofol }, Remifentanil = new() { CeilingCe = remifentanil } };

    /// <summary>Runs until this second's row is complete, and demands that every invariant has held.</summary>
    public Trial Through(int second) => Until(second + 1);

    public Trial Until(double seconds)
    {
        Bench.RunUntil(seconds);
        Assert.AreEqual("", string.Join("; ", Oracle.Findings.Violations));
        return this;
    }

    /// <summary>Types a line and gives its answer.</summary>
    public string Ask(string line)
    {
        int heard = Bench.Operator.Heard.Count;
        Bench.Type(line);
        Bench.RunUntil((Rig.NowUs + 1) / 1e6);
        return Bench.Operator.Heard.Skip(heard).Single(answer => !answer.StartsWith("event", StringComparison.Ordinal));
    }

    /// <summary>Sends a plan and gives the last answer.</summary>
    public string Upload(byte[] plan)
    {
        Ask($"plan begin {plan.Length}");
        foreach (byte[] chunk in plan.Chunk(64))
        {
            Ask($"plan {Convert.ToHexString(chunk)}");
        }

        return Ask("plan end");
    }

    /// <summary>The rows from one second up to, but not with, another.</summary>
    public IEnumerable<TraceRow> Rows(int from, int to) => Rig.Rows[from..to];

    public double PropofolMg(int from, int to) => Rows(from, to).Sum(row => row.Propofol.Rate);

    public double RemifentanilUg(int from, int to) => Rows(from, to).Sum(row => row.Remifentanil.Rate);

    public double TopPropofolRate(int from, int to) => Rows(from, to).Max(row => row.Propofol.Rate);

    public double TrueBis(int second) => this[second].BisTrue!.Value;

    /// <summary>The nominal patient's BIS at a row's concentrations.</summary>
    public static double NominalBis(TraceRow row) =>
        ResponseSurface.Bouillon.Bis(row.Propofol.Effect, row.Remifentanil.Effect);

    public void AssertNothingGiven(int from, int to) =>
        Assert.AreEqual(0, PropofolMg(from, to) + RemifentanilUg(from, to), $"drug was given from {from} to {to} s");

    public void AssertMode(string mode, int from, int to) =>
        Assert.AreEqual(mode, string.Join(' ', Rows(from, to).Select(row => row.Mode).Distinct()));

    public void AssertAlarm(string alarm, int from, int to, bool active = true)
    {
        foreach (TraceRow row in Rows(from, to))
        {
            Assert.AreEqual(active, row.Alarms.Split(' ').Contains(alarm), $"{row.TimeSeconds} s: {row.Alarms}");
        }
    }

    /// <summary>Call on a whole second.</summary>
    public void AssertModelMatchesPatient(double share)
    {
        (double propofol, double remifentanil) = (Rig.Patient.PropofolEffect, Rig.Patient.RemifentanilEffect);
        Assert.AreEqual(propofol, Controller.PropofolCe, share * propofol);
        Assert.AreEqual(remifentanil, Controller.RemifentanilCe, share * remifentanil);
    }
}

/// <summary>A control law that asks for whatever a test wants, from both pumps.</summary>
internal sealed class HostileLaw(double rate, QpStatus status = QpStatus.Optimal) : DosingLaw
{
    public Action? OnStep { get; init; }

    /// <summary>Like the PID, it carries on from a rate that it is handed.</summary>
    public bool TakesOver { get; init; }

    public int Readings { get; private set; }

    public override void Advance()
    {
    }

    public override void Observe(double bis, int seconds, double targetBis) => Readings++;

    public override void TakeOver(double propofolMgPerSecond) => rate = TakesOver ? propofolMgPerSecond : rate;

    public override QpStatus Step(double targetBis)
    {
        OnStep?.Invoke();
        PropofolMgPerSecond = RemifentanilUgPerSecond = rate;
        return status;
    }
}
