using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>How a command reached a pump.</summary>
internal enum PumpFraming
{
    Basic,
    Safe,
    Corrupt,
}

/// <summary>The receiving end of the pumps on one cable: it cuts the bytes into commands, as an NE-1000 does.</summary>
/// <remarks>It trusts the length byte, so a damaged one swallows later commands until the line falls quiet.</remarks>
internal sealed class PumpBus(Wire wire)
{
    private const long PacketGapUs = 500_000;

    private readonly List<PumpEmulator> _pumps = [];
    private readonly byte[] _arrived = new byte[64];
    private readonly byte[] _packet = new byte[byte.MaxValue + 1];
    private int _length;
    private bool _inSafePacket;
    private long _lastByteUs;

    public void Attach(PumpEmulator pump)
    {
        if (_pumps.Exists(other => other.Address == pump.Address))
        {
            throw new ArgumentException($"Two pumps on one line both have the address {pump.Address}.", nameof(pump));
        }

        _pumps.Add(pump);
    }

    /// <summary>Delivers each command that has arrived, at the time when it did.</summary>
    public void Advance(long nowUs)
    {
        for (long atUs = wire.NextArrivalUs; atUs <= nowUs && atUs != long.MaxValue; atUs = wire.NextArrivalUs)
        {
            if (_inSafePacket && atUs - _lastByteUs >= PacketGapUs)
            {
                (_inSafePacket, _length) = (false, 0);
            }

            _lastByteUs = atUs;
            foreach (byte value in _arrived.AsSpan(0, wire.Receive(_arrived, atUs)))
            {
                Take(value, atUs);
            }
        }
    }

    private void Take(byte value, long atUs)
    {
        if (_inSafePacket)
        {
            _packet[_length++] = value;
            if (_length > _packet[1])
            {
                int textLength = Math.Max(0, _packet[1] - PumpFrame.LengthOverhead);
                PumpFraming framing = PumpFrame.IsIntact(_packet, 0) ? PumpFraming.Safe : PumpFraming.Corrupt;
                Deliver(PumpFrame.TextOffset, PumpFrame.TextOffset + textLength, framing, atUs);
            }
        }
        else if (value == PumpFrame.Stx)
        {
            (_inSafePacket, _length) = (true, 1);
        }
        else if (value == '\r')
        {
            Deliver(0, _length, PumpFraming.Basic, atUs);
        }
        else if (value > ' ' && _length < _packet.Length)
        {
            _packet[_length++] = (byte)char.ToUpperInvariant((char)value);
        }
    }

    private void Deliver(int start, int end, PumpFraming framing, long atUs)
    {
        (_inSafePacket, _length) = (false, 0);
        int address = 0;
        for (int digits = 0; digits < 2 && start < end && char.IsAsciiDigit((char)_packet[start]); digits++)
        {
            address = 10 * address + _packet[start++] - '0';
        }

        foreach (PumpEmulator pump in _pumps)
        {
            if (pump.Address == address)
            {
                pump.Receive(new ArraySegment<byte>(_packet, start, end - start), framing, atUs);
            }
        }
    }
}
