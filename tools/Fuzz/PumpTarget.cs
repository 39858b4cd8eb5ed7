using System.Text;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;

namespace NanoTiva.Fuzz;

/// <summary>The pump's replies, among or in place of the emulator's own.</summary>
internal sealed class PumpTarget : PortTarget
{
    private static readonly byte[][] Replies = [.. ((string[])
    [
        "00II1.250W0.000ML", "00SI9999.W0.000UL", "00I36.00MH", "00SNE1000X2V3.9", "00A?S", "00A?R", "00A?T", "00S?NA",
        "00S?COM", "00I", "00P", "00S", "00W", "00S26.59", "00S5", "00S0", "00SRAT", "00SINF", "00S0.000ML",
    ]).Select(Encoding.ASCII.GetBytes)];

    public override IEnumerable<byte[]> Seeds() =>
    [
        Pieces(Framed | OneSecond, Replies),
        Pieces(Framed | Alone | OneSecond, Replies),
        Pieces(OneSecond, Replies.Take(4).Select(reply => (byte[])[PumpFrame.Stx, .. reply, PumpFrame.Etx])),
        .. Replies.Select(reply => (byte[])
            [.. Pieces(OneSecond, [], []), .. Pieces(Framed | Alone | BriefPause, Enumerable.Repeat(reply, 12))]),
    ];

    protected override void Send(VirtualBench bench, byte[] piece, bool framed, bool alone)
    {
        SerialLink link = bench.Rig.Propofol.Link;
        link.ToDevice.Unplugged = alone;
        if (framed)
        {
            piece = [0, 0, .. piece, 0, 0, 0];
            PumpFrame.Seal(piece, piece.Length - 3);
        }

        link.FromDevice.Send(piece, bench.Rig.NowUs);
    }
}
