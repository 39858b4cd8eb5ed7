using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Firmware;

/// <summary>A clock on which sleeping moves a rig on, so that a real-time loop runs in virtual time.</summary>
internal sealed class RigClock : Clock
{
    public RigClock(Scenario? scenario = null, bool sharedPumpLine = false)
    {
        Rig = NewRig(scenario ?? new Scenario(), sharedPumpLine: sharedPumpLine);
        Rig.BeginCase(0);
        Wiring = new Wiring
        {
            Monitor = Rig.MonitorLink.ControllerPort(() => Rig.NowUs),
            Propofol = Rig.Propofol.Link.ControllerPort(() => Rig.NowUs),
            Remifentanil = Rig.Remifentanil.Link.ControllerPort(() => Rig.NowUs),
            Operator = Operator,
        };
        Wiring.Remifentanil = sharedPumpLine ? Wiring.Propofol : Wiring.Remifentanil;
    }

    public Rig Rig { get; }

    public Wiring Wiring { get; }

    public TypedPort Operator { get; } = new();

    public int PumpsRunning => Math.Sign(Rig.Propofol.RatePerSecond) + Math.Sign(Rig.Remifentanil.RatePerSecond);

    public static Rig NewRig(Scenario scenario, bool wireTime = true, bool sharedPumpLine = false)
    {
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        return new Rig(scenario, subject, settings, 0, sharedPumpLine, wireTime: wireTime);
    }

    public override void Sleep(int ms) => Rig.Advance(Rig.NowUs + 1000L * ms);

    public void Repeat(Action step, double seconds)
    {
        for (long endUs = Rig.NowUs + (long)(seconds * Rig.SecondUs); Rig.NowUs < endUs;)
        {
            step();
        }
    }

    protected override long TickMs() => Rig.NowUs / 1000;
}
