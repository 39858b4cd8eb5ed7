using NanoTiva.Control;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class RealTimeTests
{
    [TestMethod]
    [DataRow(ControllerKind.Clinical, false, false)]
    [DataRow(ControllerKind.Clinical, true, false)]
    [DataRow(ControllerKind.Clinical, true, true)]
    [DataRow(ControllerKind.Benchmark, false, true)]
    [DataRow(ControllerKind.Benchmark, true, false)]
    [DataRow(ControllerKind.Paper, true, true)]
    public void At_36_microseconds_a_multiply_add_no_period_is_missed_and_no_pump_times_out(
        ControllerKind controller, bool fullCap, bool sharedLine)
    {
        FaultCase slow = Trial.CaseOf(BuiltInScenarios.Get("benchmark") with
        {
            Controller = controller,
            Choices = Trial.TwoAddresses,
        });
        var log = new MemoryLog();
        var bench = new VirtualBench(slow.Scenario, slow.Subject, slow.Settings, log, sharedLine)
        {
            MicrosecondsPerMultiplyAdd = 36,
            LeastWorkCharged = fullCap ? TrackingQp.DefaultWorkLimit : 0,
        };
        long unfedUs = 0;
        bench.RunUntil(0);
        bench.Moved += () => unfedUs = Math.Max(unfedUs, bench.Rig.NowUs
            - Math.Min(bench.Rig.Propofol.Pump.LastValidPacketUs, bench.Rig.Remifentanil.Pump.LastValidPacketUs));

        bench.RunUntil(1199);

        int seconds = 0;
        List<int> steps = [];
        LoggedCase.Play(log.ToArray(), played =>
        {
            seconds += steps.Count > 0 ? played.Last.Seconds : 0;
            steps.AddRange(played.Supervisor.Stepped ? [seconds] : []);
        });
        CollectionAssert.AreEqual(Enumerable.Range(0, 240).Select(step => 5 * step).ToArray(), steps);
        Assert.IsInRange(fullCap ? 36 * TrackingQp.DefaultWorkLimit : 0, 4 * Rig.SecondUs, unfedUs);
        Assert.DoesNotMatchRegex("overrun|silent|restarted|fault|lost", string.Concat(bench.Operator.Heard.Skip(2)));
    }

    [TestMethod]
    public void A_capped_step_raises_no_rate_and_control_goes_on_after_it()
    {
        // Late enough for a steady state, in which the holding rate is about the rate in force.
        var trial = new Trial(ControllerKind.Clinical, new TargetEvent(902, 30));
        Dosing dosing = trial.Bench.Firmware.Case.Supervisor.Dosing;
        TrackingQp qp = ((TrackingMpc)trial.Until(902).Controller.Law).Qp;
        qp.WorkLimit = 0;
        trial.Through(912);

        Assert.AreEqual(QpStatus.WorkLimit, dosing.Status);
        Assert.IsInRange(0.01, trial[903].Propofol.Rate + 1e-4, trial.TopPropofolRate(905, 912));
        qp.WorkLimit = TrackingQp.DefaultWorkLimit;
        Assert.AreEqual(30, trial.Through(1700).TrueBis(1700), 3);
    }

    [TestMethod]
    public void A_missed_period_is_an_alarm()
    {
        var scenario = new Scenario { Controller = ControllerKind.Pid, Choices = new() { PeriodSeconds = 1 } };
        var trial = new Trial(scenario with { Events = [new ControllerFreezeEvent(100.5, 2)] });

        trial.Through(110).AssertAlarm("overrun", 103, 110);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void After_start_up_the_firmware_allocates_nothing(ControllerKind controller)
    {
        // The runtime's loading and collecting can add to a count. What the firmware allocates is in every one.
        Assert.Contains(0, Enumerable.Range(0, 4).Select(_ => AllocatedInCase(controller)));
    }

    private static long AllocatedInCase(ControllerKind controller)
    {
        const PumpName pump = PumpName.Propofol;
        FaultCase faults = Trial.CaseOf(new Scenario
        {
            Controller = controller,
            Protocol = controller == ControllerKind.Benchmark ? MonitorProtocol.Ascii : MonitorProtocol.Binary,
            Events =
            [
                new SignalLossEvent(20, 30), new OcclusionEvent(60, 20, pump), new PumpPowerCutEvent(100, 10, pump),
                new LineNoiseEvent(120, 40, 0.02), new KeypadStopEvent(170, pump), new MonitorRestartEvent(180),
            ],
        });
        string[] lines =
        [
            "start", "status", "help", "target 45", "target 5", "bolus propofol 10", "ack", "syringe propofol 5", "new",
            "plan begin 100", "nonsense", new('x', 300), "stop", "start", "start", "start", "start", "start", "start",
        ];
        var rig = new Rig(faults.Scenario, faults.Subject, faults.Settings, -20 * Rig.SecondUs);
        rig.BeginCase(0);
        var meter = new Meter();
        var keyboard = new TypedPort();
        var loop = new ControlLoop(new Wiring
        {
            Monitor = new OutsidePort(rig.MonitorLink.ControllerPort(() => rig.NowUs), meter),
            MonitorProtocol = faults.Scenario.Protocol,
            Propofol = new OutsidePort(rig.Propofol.Link.ControllerPort(() => rig.NowUs), meter),
            Remifentanil = new OutsidePort(rig.Remifentanil.Link.ControllerPort(() => rig.NowUs), meter),
            Operator = new OutsidePort(keyboard, meter),
            Log = meter,
        });
        loop.LoadPlan(PlanWriter.ToBytes(PlanSynthesis.Make(faults.Settings)));
        for (long ms = -20_000; ms < 190_000; ms += 10)
        {
            rig.Advance(1000 * ms);
            if (ms >= 0 && ms % 10_000 == 0)
            {
                keyboard.Type(lines[ms / 10_000]);
            }

            meter.Bytes -= GC.GetAllocatedBytesForCurrentThread();
            loop.Poll(ms);
            meter.Bytes += GC.GetAllocatedBytesForCurrentThread();
        }

        Assert.IsGreaterThan(10, rig.Propofol.Delivered);
        Assert.IsGreaterThan(200, meter.Records);
        Assert.IsGreaterThan(lines.Length, keyboard.Heard.Count);
        return meter.Bytes;
    }

    private sealed class Meter : ILogSink
    {
        public long Bytes { get; set; }

        public int Records { get; private set; }

        public bool Write(byte[] record, int count) => ++Records > 0;
    }

    // What the far end of a port allocates is not the firmware's.
    private sealed class OutsidePort(IBytePort port, Meter meter) : IBytePort
    {
        public int Read(byte[] buffer, int offset, int count) => port.Read(buffer, offset, count);

        public void Write(byte[] buffer, int offset, int count)
        {
            meter.Bytes += GC.GetAllocatedBytesForCurrentThread();
            port.Write(buffer, offset, count);
            meter.Bytes -= GC.GetAllocatedBytesForCurrentThread();
        }
    }
}
