using System.Text;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Tests.Firmware;

/// <summary>One end of a cable that takes no time. It keeps all that was written to it.</summary>
internal sealed class LineWire : IBytePort
{
    private readonly Queue<byte> arrived = new();
    private readonly StringBuilder written = new();

    /// <summary>The other end, or null while the cable is out.</summary>
    public LineWire? Far { get; set; }

    public string[] Lines => written.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Hears the length of each write.</summary>
    public Action<int>? Wrote { get; set; }

    /// <summary>Makes text arrive at this end.</summary>
    public void Type(string text) => Array.ForEach(Encoding.Latin1.GetBytes(text), arrived.Enqueue);

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = 0;
        while (read < count && arrived.TryDequeue(out byte next))
        {
            buffer[offset + read++] = next;
        }

        return read;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        string text = Encoding.Latin1.GetString(buffer, offset, count);
        written.Append(text);
        Far?.Type(text);
        Wrote?.Invoke(count);
    }
}
