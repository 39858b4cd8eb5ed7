using System.Buffers.Binary;
using System.Security.Cryptography;
using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>
/// The rules' identity is a digest of what they decide, so neither can change alone. The cases use stored plans and
/// plain arithmetic, and so come out the same on any machine, whatever becomes of the emulators and the synthesis.
/// </summary>
[TestClass]
internal sealed class RulesTests
{
    private static readonly byte[][] Plans =
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Data"), "*.plan", SearchOption.AllDirectories)
            .OrderBy(Path.GetFileName, StringComparer.Ordinal)
            .Select(File.ReadAllBytes),
    ];

    [TestMethod]
    public void The_rules_identity_is_the_digest_of_their_decisions()
    {
        HashSet<Phase> phases = [];
        Alarms alarms = Alarms.None;

        int digest = Digest(supervisor =>
        {
            phases.Add(supervisor.Phase);
            alarms |= supervisor.Decision.Alarms;
        });

        Assert.AreEqual(
            Rules.Id,
            digest,
            $"Decisions or their stored state have changed. If that is meant, set Rules.Id to 0x{digest:X7}: logs "
            + "from before will then be shown as they stand, and not be called altered.");
        CollectionAssert.AreEquivalent(Enum.GetValues<Phase>(), phases.ToArray());
        Assert.IsTrue(alarms.HasFlag(Alarms.BisHigh | Alarms.BisLow | Alarms.Ceiling | Alarms.PropofolEmpty));
        Assert.IsTrue(alarms.HasFlag(Alarms.DemandRising | Alarms.OffTarget | Alarms.Suppression | Alarms.Emg));
    }

    [TestMethod]
    public void A_slight_change_to_the_level_held_changes_the_digest() => Assert.AreNotEqual(
        Rules.Id, Digest(supervisor => supervisor.Dosing.PropofolLevel.TargetPotency *= 1 - 1e-7));

    [TestMethod]
    public void Every_built_in_controller_has_a_stored_plan_in_the_digest() => CollectionAssert.IsSubsetOf(
        NamedController.BuiltIn.ToArray(),
        Plans.Select(bytes => Plan.FromBytes(bytes).Controller).ToArray());

    private static int Digest(Action<CaseSupervisor> after)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] bytes = new byte[sizeof(int)];
        void Add(int number)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes, number);
            hash.AppendData(bytes);
        }

        foreach ((int index, byte[] plan) in Plans.Index())
        {
            for (int round = 0; round < 24; round++)
            {
                var supervisor = new CaseSupervisor(Plan.FromBytes(plan));
                int[] fields = new int[DecisionFields.StepCount];
                foreach (SupervisorInput input in Case(supervisor, new Random(100 * index + round)))
                {
                    supervisor.Handle(input);
                    after(supervisor);
                    int count = DecisionFields.Store(input, supervisor, fields);
                    fields[DecisionFields.Work] = 0;
                    Add((int)supervisor.Phase);
                    Array.ForEach(fields[..count], Add);
                }

                var checkpoint = new Checkpoint(supervisor);
                checkpoint.Save(supervisor);

                // The first number is the identity itself.
                hash.AppendData(checkpoint.Record.AsSpan((LogFormat.HeaderBytes + 5)..));
            }
        }

        // A checkpoint holds whole numbers of up to 29 bits.
        return BinaryPrimitives.ReadInt32LittleEndian(hash.GetHashAndReset()) & 0xFFFFFFF;
    }

    // Forty minutes in spells of trouble. BIS follows the model, and the pumps give what they are told.
    private static IEnumerable<SupervisorInput> Case(CaseSupervisor supervisor, Random random)
    {
        PumpStatus[] troubles = [PumpStatus.Silent, PumpStatus.Stalled, PumpStatus.Paused, PumpStatus.Refusing];
        double c50 = 1.5 + 5 * random.NextDouble(), floor = random.Next(3) == 0 ? random.Next(45, 70) : 0;
        bool quietInduction = random.Next(2) == 0;
        for (int second = 0; second < 2400 && supervisor.Phase != Phase.Closed;)
        {
            int trouble = random.Next(second == 0 ? 24 : 16), offset = random.Next(8) == 0 ? random.Next(-30, 40) : 0;
            PumpStatus status = troubles[random.Next(troubles.Length)];
            int length = second == 0 ? 8 : random.Next(2) == 0 ? random.Next(1, 15) : random.Next(15, 200);
            (trouble, length) = quietInduction && second == 8 ? (15, 400) : (trouble, length);
            for (int end = second + length, first = second; second < end; second++)
            {
                Controller controller = supervisor.Dosing.Controller;
                double potency = controller.PropofolCe / c50 + controller.RemifentanilCe / 20;
                double bis = Math.Max(floor, 95 / (1 + potency * potency)) + offset + 4 * random.NextDouble();
                var input = new SupervisorInput
                {
                    Seconds = trouble == 0 && second == end - 1 ? length : 1,
                    Monitor = trouble is 1 or 2 ? MonitorStatus.Silent
                        : trouble == 3 ? MonitorStatus.NoSignal
                        : MonitorStatus.Good,
                    BisTenths = trouble is >= 1 and <= 3 ? SupervisorInput.NoReading
                        : (int)(10 * Math.Clamp(bis, 0, 100)),
                    SuppressionTenths = trouble == 8 ? 300 : 0,
                    EmgTenths = trouble == 9 ? 600 : 270,
                };
                Decision decision = supervisor.Decision;
                Report(input.Propofol, decision.Propofol, trouble is 2 or 4 ? status : PumpStatus.Ready);
                Report(input.Remifentanil, decision.Remifentanil, trouble is 2 or 5 ? status : PumpStatus.Ready);
                input.Propofol.Confirmed &= trouble != 6;
                input.Propofol.Restarted = trouble == 7 && second == end - 1;
                if (second == first && second > 0)
                {
                    // Counters are read again as a spell ends.
                    foreach (PumpReport pump in (PumpReport[])[input.Propofol, input.Remifentanil])
                    {
                        bool dosed = supervisor.HasHistory;
                        pump.Nanolitres += dosed && random.Next(3) == 0 ? random.Next(-200_000, 200_000) : 0;
                        pump.CounterZeroed = random.Next(4) == 0;
                        pump.ExcessMicrolitres = pump.CounterZeroed ? random.Next(500) : 0;
                    }
                }

                input.Remifentanil.FoundUsed = trouble >= 16;
                yield return input;
            }

            (Command, int)[] words =
            [
                (Command.Stop, 0), (Command.Target, 1000 * random.Next(30, 81)), (Command.PropofolBolus, 60_000),
                (Command.RemifentanilBolus, 50_000), (Command.Acknowledge, 0), (Command.NewCase, 0),
                (Command.Resume, 0), (Command.PropofolSyringe, 500), (Command.Start, 0), (Command.Start, 0),
                (Command.Manual, 0), (Command.End, 0),
            ];
            (Command command, int thousandths) = words[random.Next(words.Length)];
            yield return Word(command, thousandths);
            if (supervisor.Phase == Phase.Manual)
            {
                yield return Word(Command.PropofolRate, random.Next(200_000));
            }

            if (random.Next(3) > 0)
            {
                yield return Word(supervisor.Phase == Phase.UnknownDrug ? Command.NewCase : Command.Start, 0);
            }
        }

        // What follows a long wait, in which the patient wakes.
        yield return Word(Command.Resume, 0);
        for (int second = 0; second < 5; second++)
        {
            SupervisorInput awake = Word(second < 4 ? Command.None : Command.NewCase, 0);
            (awake.Seconds, awake.BisTenths) = (1, 900);
            yield return awake;
        }
    }

    private static SupervisorInput Word(Command command, int thousandths)
    {
        var input = new SupervisorInput
        {
            Command = command,
            Thousandths = thousandths,
            BisTenths = SupervisorInput.NoReading,
            Monitor = MonitorStatus.Good,
        };
        input.Propofol.Status = input.Remifentanil.Status = PumpStatus.Ready;
        return input;
    }

    private static void Report(PumpReport report, PumpOrder order, PumpStatus status)
    {
        (report.Status, report.Confirmed) = (status, status == PumpStatus.Ready);
        report.Nanolitres = report.Confirmed ? order.MicrolitresPerHour * 10 / 36 : 0;
        report.RunOnMicrolitres = report.Confirmed ? order.MicrolitresPerHour / 600 : 0;
    }
}
