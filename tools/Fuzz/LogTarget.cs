using System.Buffers.Binary;
using NanoTiva.Firmware.Log;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Fuzz;

/// <summary>A case log, with its checksums put right, decided again and replayed.</summary>
internal sealed class LogTarget : ITarget
{
    private const int KindAt = 2, LengthAt = 4;

    public IEnumerable<byte[]> Seeds() => ((ControllerKind[])[ControllerKind.Pid, ControllerKind.Clinical]).Select(
        controller =>
        {
            ScenarioEvent[] events =
            [
                new TargetEvent(2, 45), new BolusEvent(3, 20, 10, Announced: true), new SignalLossEvent(4, 14),
                new PumpPowerCutEvent(6, 1, PumpName.Propofol), new StopEvent(22), new ControllerResetEvent(24),
            ];
            var log = new MemoryLog();
            VirtualBench bench = Benches.For(Benches.Quick with { Controller = controller, Events = events }, log);
            bench.RunUntil(controller == ControllerKind.Pid ? 26 : 12);
            return log.ToArray();
        });

    public void Run(byte[] input)
    {
        Seal(input);
        try
        {
            var log = new LogReplay(input, "case.log");
            log.Replay();
            log.Settings();
        }
        catch (BadInputException)
        {
        }
    }

    private static void Seal(byte[] log)
    {
        for (int at = 0; at + LogFormat.HeaderBytes <= log.Length; at++)
        {
            int length = BinaryPrimitives.ReadUInt16LittleEndian(log.AsSpan(at + LengthAt));
            int end = at + LogFormat.HeaderBytes + length;
            if (log[at] == LogFormat.Marker && end + LogFormat.ChecksumBytes <= log.Length)
            {
                if (log[at + KindAt] == (byte)RecordKind.Plan)
                {
                    PlanTarget.Seal(new(log, at + LogFormat.HeaderBytes, length));
                }

                BinaryPrimitives.WriteUInt16LittleEndian(log.AsSpan(end), (ushort)Crc16.Compute(log, at, end - at));
                at = end + LogFormat.ChecksumBytes - 1;
            }
        }
    }
}
