using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>Serial cables made of ptys. The cable NAME has its ends at NAME0 and NAME1 in the folder.</summary>
internal sealed class NullModems : IDisposable
{
    private readonly Pty[] ends;
    private readonly Thread carrier;
    private volatile bool done;

    public NullModems(ScratchFolder folder, params string[] names)
    {
        ends = [.. names.SelectMany(name => "01".Select(end => new Pty(folder.PathOf(name + end))))];
        (carrier = new Thread(Carry)).Start();
    }

    public void Dispose()
    {
        done = true;
        carrier.Join();
        Array.ForEach(ends, end => end.Dispose());
    }

    private void Carry()
    {
        for (byte[] buffer = new byte[512]; !done; Thread.Sleep(2))
        {
            for (int i = 0; i < ends.Length; i++)
            {
                ends[i ^ 1].Write(buffer, 0, ends[i].Read(buffer, 0, buffer.Length));
            }
        }
    }
}
