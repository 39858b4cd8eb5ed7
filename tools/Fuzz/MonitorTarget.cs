using System.Buffers.Binary;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Fuzz;

/// <summary>Both of the BIS monitor's protocols.</summary>
internal sealed class MonitorTarget : PortTarget
{
    public override IEnumerable<byte[]> Seeds()
    {
        byte[][] packets = Sent(MonitorProtocol.Binary, seconds: 1), records = Sent(MonitorProtocol.Ascii, seconds: 5);
        yield return Pieces(Alone | OneSecond, packets);
        yield return Pieces(Alone | Framed | OneSecond, packets.Select(packet => packet[..^BisPacket.ChecksumSize]));
        yield return Pieces(Alone | Ascii | OneSecond, records.SelectMany(record => record.Chunk(200)));
    }

    protected override void Send(VirtualBench bench, byte[] piece, bool framed, bool alone)
    {
        if (alone)
        {
            bench.Rig.Monitor.Restart();
        }

        bench.Rig.MonitorLink.FromDevice.Send(framed ? WithChecksum(piece) : piece, bench.Rig.NowUs);
    }

    // The piece is cut or padded to the length that it states, so that long messages are within reach too.
    private static byte[] WithChecksum(byte[] piece)
    {
        int stated = piece.Length < BisPacket.RoutingAt ? 0 : BisPacket.Read16(piece, BisPacket.LengthAt);
        int end = BisPacket.RoutingAt + Math.Min(stated, 1000);
        Array.Resize(ref piece, end + BisPacket.ChecksumSize);
        BinaryPrimitives.WriteUInt16LittleEndian(
            piece.AsSpan(end), (ushort)BisPacket.Sum(piece, BisPacket.SequenceAt, end));
        return piece;
    }

    // The emulator's next three packets.
    private static byte[][] Sent(MonitorProtocol protocol, int seconds)
    {
        VirtualBench bench = Benches.For(Benches.Quick with { Protocol = protocol });
        bench.RunUntil(-0.5);
        var buffer = new byte[1000];
        return [.. Enumerable.Range(0, 3).Select(_ =>
        {
            bench.Rig.Advance(bench.Rig.NowUs + seconds * Rig.SecondUs);
            return buffer[..bench.Rig.MonitorLink.FromDevice.Receive(buffer, bench.Rig.NowUs)];
        })];
    }
}
