using NanoTiva.Firmware;
using NanoTiva.Host.Commands;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ControlSessionTests
{
    private readonly RigClock bench = new();
    private readonly List<string> told = [];
    private readonly ControlSession session;

    public ControlSessionTests()
    {
        var firmware = new ControlLoop(bench.Wiring);
        firmware.LoadPlan(BuiltInPlan.Bytes());
        session = new ControlSession(firmware, bench, told.Add) { AsksToStart = true };
    }

    [TestMethod]
    public void It_keeps_asking_until_the_devices_are_ready_and_gives_each_reason_once()
    {
        bench.Rig.Monitor.SignalLost = true;
        Run(20);
        Assert.AreEqual(0, bench.PumpsRunning);
        Assert.ContainsSingle(told.Where(line => line.Contains("no good BIS signal", StringComparison.Ordinal)));

        bench.Rig.Monitor.SignalLost = false;
        Run(6);
        Assert.AreEqual(2, bench.PumpsRunning);
    }

    [TestMethod]
    public void It_stops_asking_at_a_case_under_way_even_after_that_is_cleared()
    {
        bench.Rig.Remifentanil.Pump.CounterMl = 3;
        Run(5);
        bench.Operator.Type("new");
        Run(10);

        Assert.AreEqual((0, 0), (bench.Rig.Remifentanil.Pump.CounterMl, bench.Rig.Propofol.Delivered));
        Assert.Contains("--resume", told[^1]);
    }

    [TestMethod]
    public void It_stops_asking_at_the_operator_s_stop()
    {
        bench.Operator.Type("stop");
        Run(10);

        Assert.AreEqual(0, bench.Rig.Propofol.Delivered);
    }

    [TestMethod]
    public void At_the_end_both_pumps_stop_and_a_start_typed_meanwhile_is_not_obeyed()
    {
        Run(6);
        Assert.AreEqual(2, bench.PumpsRunning);
        bench.Operator.Type("start");

        Assert.IsEmpty(session.StopPumps());
        Assert.AreEqual(0, bench.PumpsRunning);
    }

    [TestMethod]
    [DataRow("status")]
    [DataRow("stop")]
    public void A_pump_that_cannot_be_heard_at_the_end_is_named(string earlier)
    {
        Run(6);
        bench.Rig.Propofol.Link.Unplugged = true;
        bench.Operator.Type(earlier);
        Run(0.1);

        Assert.AreEqual("propofol", Assert.ContainsSingle(session.StopPumps()));
        Assert.AreEqual(0, bench.Rig.Remifentanil.RatePerSecond);
    }

    private void Run(double seconds) => bench.Repeat(session.Step, seconds);
}
