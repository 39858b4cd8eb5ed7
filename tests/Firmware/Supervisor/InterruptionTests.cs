using NanoTiva.Firmware.Log;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class InterruptionTests
{
    [TestMethod]
    [DataRow(61, false)]
    [DataRow(1800, false)]
    [DataRow(300, true)]
    public void After_a_hang_of_over_a_minute_nothing_is_given_until_start(int seconds, bool inFallback)
    {
        int awake = 300 + seconds;
        var trial = new Trial(
            ControllerKind.Clinical,
            new SignalLossEvent(280, inFallback ? 100 : 1),
            new ControllerFreezeEvent(300, seconds),
            new AcknowledgeEvent(awake + 20),
            new StartEvent(awake + 90));

        trial.Through(awake + 150).AssertNothingGiven(306, awake + 90);

        trial.AssertMode("standby", awake, awake + 90);
        trial.AssertAlarm("interrupted", awake, awake + 90);
        trial.AssertAlarm("interrupted", awake + 90, awake + 150, active: false);
        Assert.IsGreaterThan(5, trial.PropofolMg(awake + 90, awake + 150));
    }

    [TestMethod]
    [DataRow(MonitorProtocol.Binary, 20.0, false)]
    [DataRow(MonitorProtocol.Ascii, 20.0, false)]
    [DataRow(MonitorProtocol.Binary, 1.0, true)]
    [DataRow(MonitorProtocol.Ascii, 4.0, true)]
    public void When_all_three_devices_have_gone_and_come_back_nothing_is_given_until_start(
        MonitorProtocol protocol, double seconds, bool restarted)
    {
        ScenarioEvent[] gone = restarted
            ?
            [
                new MonitorRestartEvent(300), new PumpPowerCutEvent(300, seconds, PumpName.Propofol),
                new PumpPowerCutEvent(300, seconds, PumpName.Remifentanil),
            ]
            : Unplugged(300, 300, 300, seconds);
        var trial = new Trial(new Scenario { Protocol = protocol, Events = [.. gone, new StartEvent(400)] });

        trial.Through(430).AssertNothingGiven(protocol == MonitorProtocol.Ascii && restarted ? 313 : 306, 400);

        trial.AssertAlarm("interrupted", 313, 400);
        trial.AssertMode("automatic", 400, 430);
        Assert.IsGreaterThan(2, trial.PropofolMg(400, 430));
    }

    [TestMethod]
    [DataRow(300, 300, 340)]
    [DataRow(300, 340, 340)]
    [DataRow(300, 330, 360)]
    public void While_one_device_stays_dosing_carries_on_by_itself(int monitorAt, int propofolAt, int remifentanilAt)
    {
        Trial trial = new Trial(ControllerKind.Clinical, Unplugged(monitorAt, propofolAt, remifentanilAt, 20));

        trial.Through(420).AssertAlarm("interrupted", 0, 420, active: false);

        Assert.IsGreaterThan(2, trial.PropofolMg(390, 420));
    }

    [TestMethod]
    public void The_stop_is_on_the_wire_before_its_record_is_written()
    {
        FaultCase plain = Trial.CaseOf(new Scenario { Events = [new StopEvent(20.5)] });
        var log = new WatchedLog();
        var bench = new VirtualBench(plain.Scenario, plain.Subject, plain.Settings, log);
        bench.RunUntil(20.499);
        List<long> arrivals = [];
        log.Writing = () => arrivals.Add(Math.Max(
            bench.Rig.Propofol.Link.ToDevice.NextArrivalUs, bench.Rig.Remifentanil.Link.ToDevice.NextArrivalUs));

        bench.RunUntil(20.52);

        Assert.IsInRange(20_500_000, 20_520_000, arrivals.Single());
        Assert.AreEqual(0, bench.Rig.Propofol.RatePerSecond + bench.Rig.Remifentanil.RatePerSecond);
    }

    private static ScenarioEvent[] Unplugged(int monitorAt, int propofolAt, int remifentanilAt, double seconds) =>
    [
        new MonitorUnpluggedEvent(monitorAt, seconds),
        new PumpUnpluggedEvent(propofolAt, seconds, PumpName.Propofol),
        new PumpUnpluggedEvent(remifentanilAt, seconds, PumpName.Remifentanil),
    ];

    private sealed class WatchedLog : ILogSink
    {
        public Action? Writing { get; set; }

        public bool Write(byte[] record, int count)
        {
            Writing?.Invoke();
            return true;
        }
    }
}
