using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Fuzz;

/// <summary>
/// Feeds one of the firmware's ports, from just before a start. An input is a list of pieces, each a byte of flags, a
/// byte of length and that many bytes. The flags also give the pause after the piece.
/// </summary>
internal abstract class PortTarget : ITarget
{
    /// <summary>The piece is given its frame and checksum, which a fuzzer cannot guess.</summary>
    protected const byte Framed = 0x80;

    /// <summary>The emulated device is out of the way, so that the pieces stand in for it.</summary>
    protected const byte Alone = 0x40;

    /// <summary>Read from the first piece: the monitor speaks ASCII.</summary>
    protected const byte Ascii = 0x20;

    protected const byte NoPause = 0, BriefPause = 2, OneSecond = 6;

    private const int MostSeconds = 40;

    private static readonly double[] PauseSeconds = [0, 0.005, 0.03, 0.1, 0.3, 0.6, 1, 5];

    public abstract IEnumerable<byte[]> Seeds();

    public void Run(byte[] input)
    {
        bool ascii = input is [var first, ..] && (first & Ascii) != 0;
        Scenario scenario = Benches.Quick with { Protocol = ascii ? Plans.MonitorProtocol.Ascii : default };
        VirtualBench bench = Benches.For(scenario);
        bench.RunUntil(-1);
        for (int at = 0; at + 2 <= input.Length && bench.Rig.NowUs < MostSeconds * Rig.SecondUs;)
        {
            int flags = input[at], end = Math.Min(at + 2 + input[at + 1], input.Length);
            Send(bench, input[(at + 2)..end], (flags & Framed) != 0, (flags & Alone) != 0);
            bench.RunFor(PauseSeconds[flags % PauseSeconds.Length]);
            at = end;
        }

        bench.RunFor(2);
    }

    protected static byte[] Pieces(int flags, params IEnumerable<byte[]> pieces) =>
        [.. pieces.SelectMany(piece => (byte[])[(byte)flags, (byte)piece.Length, .. piece])];

    protected abstract void Send(VirtualBench bench, byte[] piece, bool framed, bool alone);
}
