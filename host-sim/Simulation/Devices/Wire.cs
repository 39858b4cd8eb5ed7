namespace NanoTiva.Host.Simulation;

/// <summary>One direction of a serial line, on which each byte takes its 8N1 time.</summary>
internal sealed class Wire(int baud, int seed = 0)
{
    // Beyond this, unread bytes are lost as they are in a real port, so a dead receiver costs no memory.
    private const int Capacity = 1 << 16;
    private const long BitUsPerByte = 10 * 1_000_000;

    private readonly Queue<Burst> _later = new();
    private byte[] _bytes = new byte[512];
    private int _start;
    private int _end;
    private Burst _first;
    private int _takenOfFirst;
    private long _busyUntilUs = long.MinValue;
    private Random? _noise;

    public int Baud => baud;

    /// <summary>Whatever is sent meanwhile is lost.</summary>
    public bool Unplugged { get; set; }

    /// <summary>The chance that a byte arrives as some other byte.</summary>
    public double ByteErrorRate { get; set; }

    /// <summary>When the earliest burst that has not been wholly received ends, or <c>long.MaxValue</c>.</summary>
    public long NextArrivalUs => _start == _end ? long.MaxValue : _first.EndUs;

    /// <summary>Starts sending at the given time, or when the bytes before have gone.</summary>
    public void Send(ReadOnlySpan<byte> bytes, long nowUs)
    {
        if (Unplugged || bytes.IsEmpty || _end - _start + bytes.Length > Capacity)
        {
            return;
        }

        long startUs = Math.Max(nowUs, _busyUntilUs);
        _busyUntilUs = startUs + ((bytes.Length * BitUsPerByte + baud - 1) / baud);
        var burst = new Burst(startUs, _busyUntilUs, bytes.Length);
        if (_start == _end)
        {
            (_first, _start, _end) = (burst, 0, 0);
        }
        else
        {
            _later.Enqueue(burst);
        }

        MakeRoom(bytes.Length);
        Span<byte> sent = _bytes.AsSpan(_end, bytes.Length);
        bytes.CopyTo(sent);
        _end += bytes.Length;
        if (ByteErrorRate > 0)
        {
            Corrupt(sent);
        }
    }

    /// <summary>Takes the bytes that have arrived, as many as fit, and returns how many.</summary>
    public int Receive(Span<byte> buffer, long nowUs) =>
        _start == _end || nowUs <= _first.StartUs ? 0 : Take(buffer, nowUs);

    private int Take(Span<byte> buffer, long nowUs)
    {
        int total = 0;
        while (_start < _end && nowUs > _first.StartUs)
        {
            int arrived = nowUs >= _first.EndUs ? _first.Length : (int)((nowUs - _first.StartUs) * baud / BitUsPerByte);
            int count = Math.Clamp(arrived - _takenOfFirst, 0, buffer.Length - total);
            _bytes.AsSpan(_start, count).CopyTo(buffer[total..]);
            total += count;
            _start += count;
            _takenOfFirst += count;
            if (_takenOfFirst < _first.Length)
            {
                break;
            }

            _takenOfFirst = 0;
            _later.TryDequeue(out _first);
        }

        return total;
    }

    private void MakeRoom(int count)
    {
        if (_end + count <= _bytes.Length)
        {
            return;
        }

        int held = _end - _start;
        byte[] target = 2 * (held + count) <= _bytes.Length ? _bytes : new byte[2 * (held + count)];
        Array.Copy(_bytes, _start, target, 0, held);
        (_bytes, _start, _end) = (target, 0, held);
    }

    private void Corrupt(Span<byte> bytes)
    {
        _noise ??= new Random(seed);
        foreach (ref byte value in bytes)
        {
            if (_noise.NextDouble() < ByteErrorRate)
            {
                value ^= (byte)_noise.Next(1, 256);
            }
        }
    }

    private readonly record struct Burst(long StartUs, long EndUs, int Length);
}
