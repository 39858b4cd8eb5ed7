using System.Text;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Host.Simulation;

/// <summary>An operator port with a script at the keyboard. Lines arrive at once.</summary>
internal sealed class TypedPort : IBytePort
{
    private readonly Queue<byte> typed = new();

    /// <summary>Every line that the firmware has sent.</summary>
    public List<string> Heard { get; } = [];

    public void Type(string line) => Type(Encoding.ASCII.GetBytes(line + "\n"));

    public void Type(byte[] bytes) => Array.ForEach(bytes, typed.Enqueue);

    /// <summary>Drops what has been typed and not yet read.</summary>
    public void Clear() => typed.Clear();

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = Math.Min(count, typed.Count);
        for (int i = 0; i < read; i++)
        {
            buffer[offset + i] = typed.Dequeue();
        }

        return read;
    }

    public void Write(byte[] buffer, int offset, int count) =>
        Heard.Add(Encoding.ASCII.GetString(buffer, offset, count).TrimEnd());
}
