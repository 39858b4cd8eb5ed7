using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>The binary protocol: it acknowledges commands, and streams processed variables without spectra.</summary>
internal sealed class BinaryMonitorEmulator(SerialLink link) : MonitorEmulator(link)
{
    private const int PacketSize = BisPacket.DataAt + BisPacket.VariablesLength + BisPacket.ChecksumSize;

    // The converter and sensor, the gain, impedances and filters; then three channels. The second has no values.
    private static readonly byte[] Template = Convert.FromHexString(string.Concat(
        new string('0', 2 * BisPacket.DataAt),
        "0A011B010200000001000000140000000000000001000000560000005200000003020300030000000000000000000000",
        "00008C051000000000800080CA17820A0000000000000000",
        "00800080008000800080008000800080E803000000000000",
        "00008C051000000000800080CA17820A0000000000000000",
        "0000"));

    private static readonly int[] LiveChannels = [BisPacket.FirstChannelAt, BisPacket.CombinedChannelAt];

    private readonly BisPacketReader _commands = new();
    private readonly byte[] _packet = Template[..PacketSize];
    private readonly byte[] _answer = new byte[BisPacket.RoutingAt + BisPacket.ChecksumSize];
    private int _sequence;

    public override void Restart()
    {
        base.Restart();
        _sequence = 0;
    }

    protected override void Hear(ReadOnlySpan<byte> bytes, long atUs)
    {
        bytes.CopyTo(_commands.Buffer.AsSpan(_commands.End));
        _commands.End += bytes.Length;
        while (_commands.Next())
        {
            if (_commands.Directive != BisPacket.Data)
            {
                continue;
            }

            int routingAt = _commands.DataStart - BisPacket.DataAt + BisPacket.RoutingAt;
            int routing = BisPacket.Read32(_commands.Buffer, routingAt);
            bool? stream = (routing, _commands.Message, _commands.DataLength) switch
            {
                (BisPacket.VariablesRouting, BisPacket.StartVariables, 1) => true,
                (BisPacket.VariablesRouting, BisPacket.StopVariables, 0) => false,
                _ => null,
            };
            Streaming = stream ?? Streaming;
            BisPacket.Seal(_answer, _commands.Sequence, stream is null ? BisPacket.Nak : BisPacket.Ack, 0);
            Send(_answer, atUs);
        }
    }

    protected override ReadOnlyMemory<byte> Encode(int? bisTenths, int sqiTenths, int sensor, long nowUs)
    {
        _packet[BisPacket.DataAt + BisPacket.SensorAt] = (byte)sensor;
        foreach (int channel in LiveChannels)
        {
            int at = BisPacket.DataAt + channel;
            BisPacket.Write16(_packet, at + BisPacket.BisInChannel, bisTenths ?? BisPacket.NoValue);
            BisPacket.Write16(_packet, at + BisPacket.SuppressionInChannel, Tenths(SuppressionPercent));
            BisPacket.Write16(_packet, at + BisPacket.EmgInChannel, 10 * Tenths(EmgDb));
            BisPacket.Write32(_packet, at + BisPacket.SqiInChannel, sqiTenths);
        }

        BisPacket.SealMessage(
            _packet, _sequence, BisPacket.VariablesRouting, BisPacket.Variables, _sequence, BisPacket.VariablesLength);
        _sequence++;
        return _packet;
    }
}
