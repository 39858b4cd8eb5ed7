using System.Buffers.Binary;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class PlanUploadTests
{
    private static readonly PlanSettings Light = Tunings.For(ControllerKind.Clinical, Demographics.Paper) with
    {
        TargetBis = 65,
    };

    private static readonly byte[] LightPlan = Bytes(Light);

    [TestMethod]
    public void A_plan_sent_in_standby_is_the_one_that_doses()
    {
        Trial trial = InStandby();

        Assert.AreEqual("ok", trial.Upload(LightPlan));

        Assert.AreEqual(65, trial.Through(600).TrueBis(600), 2);
    }

    [TestMethod]
    public void A_plan_is_refused_once_there_is_a_history_or_a_sign_of_one()
    {
        Trial trial = new Trial(ControllerKind.Pid, new StopEvent(10), new ControllerResetEvent(20));

        Assert.Contains("drug history", trial.Until(5).Upload(LightPlan));
        Assert.Contains("drug history", trial.Until(15).Upload(LightPlan));
        Assert.AreEqual(Refusal.HasHistory, trial.Bench.Firmware.LoadPlan(LightPlan));
        Assert.Contains("case under way", trial.Until(25).Upload(LightPlan));
    }

    [TestMethod]
    public void A_plan_for_other_wiring_is_refused_and_the_old_one_stays()
    {
        var scenario = new Scenario { Choices = Trial.TwoAddresses };
        Trial shared = new Trial(scenario, sharedLine: true).Until(-20), apart = new Trial(scenario).Until(-20);

        Assert.Contains("does not fit", shared.Upload(LightPlan));
        Assert.Contains("does not fit", apart.Upload(Bytes(Light with { Monitor = MonitorProtocol.Ascii })));
        Assert.AreEqual(50, shared.Through(600).TrueBis(600), 2);
    }

    [TestMethod]
    [DataRow("plan end")]
    [DataRow("plan 00")]
    [DataRow("plan begin 0")]
    [DataRow("plan begin 1.5")]
    [DataRow("plan begin 999999")]
    [DataRow("plan begin 2|plan 00|plan end")]
    [DataRow("plan begin 2|plan 000000")]
    [DataRow("plan begin 2|plan 0g|plan 0000")]
    public void An_upload_out_of_order_is_refused_with_the_way_to_do_it(string lines)
    {
        Trial trial = InStandby();

        Assert.StartsWith("refused: send 'plan begin", lines.Split('|').Select(trial.Ask).ToArray()[^1]);
    }

    [TestMethod]
    public void A_plan_cut_at_any_length_or_changed_in_any_byte_is_refused()
    {
        var random = new Random(7);
        for (int at = 0; at < LightPlan.Length; at += random.Next(1, 8))
        {
            byte[] changed = [.. LightPlan];
            changed[at] ^= (byte)random.Next(1, 256);

            Assert.ThrowsExactly<PlanException>(() => PlanCheck.Read(changed));
            Assert.ThrowsExactly<PlanException>(() => PlanCheck.Read(LightPlan[..at]));
        }

        Assert.Contains("checksum", InStandby().Upload([.. LightPlan[..^1], (byte)~LightPlan[^1]]));
    }

    [TestMethod]
    public void A_plan_that_no_pump_or_body_could_follow_is_refused()
    {
        Action<DrugPlan>[] faults =
        [
            drug => drug.MaxRatePerSecond = 1e-6,
            drug => drug.AmountPerMl = 1e-3,
            drug => drug.CentralLitres *= 10,
            drug => drug.Transition[0] = 2,
            drug => drug.PeakRows[^1] = -1,
        ];
        for (int i = 0; i < faults.Length; i++)
        {
            Plan plan = Plan.FromBytes(LightPlan);
            faults[i](i % 2 == 0 ? plan.Propofol : plan.Remifentanil);

            Assert.StartsWith("refused: The plan's", InStandby().Upload(PlanWriter.ToBytes(plan)));
        }
    }

    [TestMethod]
    public void The_plan_of_any_adult_passes_the_check() =>
        AnyAdult.Patient.Check(40, patient => Assert.AreEqual(
            patient.WeightKg, PlanCheck.Read(Bytes(Tunings.For(ControllerKind.Pid, patient))).WeightKg));

    [TestMethod]
    public void A_changed_plan_with_its_checksum_mended_is_refused_or_keeps_its_rate_limits_and_stops()
    {
        FaultCase host = Trial.CaseOf(new Scenario { Controller = ControllerKind.Pid, Events = [new StopEvent(40)] });
        double[] extremes = [0, -1, 1e-9, 1e-3, 1, 1e3, 1e12, -1e12, double.NaN];
        var random = new Random(8);
        int refused = 0, dosed = 0;
        for (int round = 0; round < 600; round++)
        {
            // Half have random bytes, and half have whole numbers replaced by extreme ones.
            byte[] bytes = round % 2 == 0 ? [.. LightPlan] : Scrambler.Bytes(random, extremes);
            for (int changes = round % 2 == 0 ? random.Next(1, 5) : 0; changes > 0; changes--)
            {
                int end = random.Next(2) == 0 ? 400 : bytes.Length;
                bytes[random.Next(PlanReader.HeaderBytes, end)] = (byte)random.Next(256);
            }

            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), Crc32.Compute(bytes, 0, bytes.Length - 4));
            var bench = new VirtualBench(host.Scenario, host.Subject, host.Settings);
            try
            {
                bench.Firmware.LoadPlan(bytes);
            }
            catch (PlanException)
            {
                refused++;
            }

            Plan plan = bench.Firmware.Case.Supervisor.Plan;
            bench.Moved += () => Assert.IsTrue(
                Keeps(bench.Rig.Propofol, plan.Propofol) && Keeps(bench.Rig.Remifentanil, plan.Remifentanil));
            bench.RunUntil(plan.Controller == ControllerKind.Pid ? -29 : 40.5);
            Assert.AreEqual(0, bench.Rig.Propofol.RatePerSecond + bench.Rig.Remifentanil.RatePerSecond);
            dosed += bench.Rig.Propofol.Delivered > 0 ? 1 : 0;
        }

        Assert.IsGreaterThan(100, Math.Min(refused, dosed));
    }

    private static Trial InStandby() => new Trial(ControllerKind.Pid).Until(-20);

    private static bool Keeps(PumpStation station, DrugPlan drug) =>
        station.Pump.FlowMlPerHour * drug.AmountPerMl / 3600 <= drug.MaxRatePerSecond * (1 + 1e-9);

    private static byte[] Bytes(PlanSettings settings) => PlanWriter.ToBytes(PlanSynthesis.Make(settings));

    // Finds where the numbers lie by carrying a plan's fields as its format does.
    private sealed class Scrambler : PlanCodec
    {
        private readonly List<int> offsets = [];
        private int at = PlanReader.HeaderBytes;

        public static byte[] Bytes(Random random, double[] values)
        {
            var fields = new Scrambler();
            Plan.FromBytes(LightPlan).Serialize(fields);
            byte[] bytes = [.. LightPlan];
            int offset = fields.offsets[random.Next(random.Next(2) == 0 ? 40 : fields.offsets.Count)];
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(offset), values[random.Next(values.Length)]);
            return bytes;
        }

        protected override int SerializeByte(int value)
        {
            at++;
            return value;
        }

        protected override double SerializeDouble(double value)
        {
            offsets.Add(at);
            at += sizeof(double);
            return value;
        }
    }
}
