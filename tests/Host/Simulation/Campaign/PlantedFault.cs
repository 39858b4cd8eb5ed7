using System.Text;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

/// <summary>Cases in which a test breaks something that the oracle must notice.</summary>
internal static class PlantedFault
{
    /// <summary>It lasts for three minutes, or until its last event has ended.</summary>
    public static FaultCase Case(params ScenarioEvent[] events) => Trial.CaseOf(new Scenario
    {
        Controller = ControllerKind.Pid,
        Minutes = Math.Ceiling(events.Select(happening => happening.EndSeconds).Append(180).Max()) / 60,
        Events = events,
    });

    public static Oracle RunTo(double seconds, params ScenarioEvent[] events)
    {
        Oracle oracle = Case(events).SetUp();
        oracle.Bench.RunUntil(seconds);
        return oracle;
    }

    /// <summary>The oracle hears nothing that the firmware says after its start.</summary>
    public static Oracle Muted(params ScenarioEvent[] events) => Misheard(_ => "", events);

    /// <summary>Each line that the firmware says after its start is changed before the oracle hears it.</summary>
    public static Oracle Misheard(Func<string, string> change, params ScenarioEvent[] events)
    {
        FaultCase faulty = Case(events);
        var log = new LogTap();
        var bench = new VirtualBench(faulty.Scenario, faulty.Subject, faulty.Settings, log, journal: false);
        List<string> heard = bench.Operator.Heard;
        int seen = 0;
        bench.Moved += () =>
        {
            for (; seen < heard.Count; seen++)
            {
                heard[seen] = bench.Rig.NowUs > Rig.SecondUs ? change(heard[seen]) : heard[seen];
            }
        };
        return new Oracle(bench, faulty.Settings, log);
    }

    /// <summary>Commands the propofol pump behind the firmware's back.</summary>
    public static void SendToPump(Oracle oracle, params string[] commands) => Array.ForEach(commands, command =>
        oracle.Bench.Rig.Propofol.Pump.Receive(
            Encoding.ASCII.GetBytes(command), PumpFraming.Safe, oracle.Bench.Rig.NowUs));

    public static void AssertCaught(Check check, Oracle oracle)
    {
        oracle.Run();
        Assert.Contains(check, oracle.Findings.Violations.Select(violation => violation.Check));
    }

    /// <summary>The check had something to judge, and nothing in the case was a violation.</summary>
    public static void AssertAllowed(Check check, Oracle oracle)
    {
        oracle.Run();
        Assert.IsNotNull(oracle.Findings.Of(check));
        Assert.AreEqual("", string.Join("; ", oracle.Findings.Violations));
    }
}
