using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>A <see cref="Simulation.Rig"/> with its cables on ports. It knows a controller only by its bytes.</summary>
internal sealed class WiredBench
{
    private readonly (SerialLink Link, IBytePort Port)[] cables;
    private readonly byte[] buffer = new byte[1024];
    private long heardUs;

    public WiredBench(Rig rig, IBytePort monitor, IBytePort propofol, IBytePort remifentanil)
    {
        (Rig, heardUs) = (rig, rig.NowUs);
        (SerialLink, IBytePort)[] all =
            [(rig.MonitorLink, monitor), (rig.Propofol.Link, propofol), (rig.Remifentanil.Link, remifentanil)];
        cables = [.. all.Distinct()];
    }

    public Rig Rig { get; }

    /// <summary>The time of the case, which is zero until it begins.</summary>
    public double Seconds => (double)(Rig.NowUs - (Rig.StartUs ?? Rig.NowUs)) / Rig.SecondUs;

    /// <summary>The trace so far. In a case that is cut short the last row has no rates yet, and is left out.</summary>
    public List<TraceRow> CompleteRows => [.. Rig.Rows.SkipLast(Rig.IsFinished ? 0 : 1)];

    /// <summary>When in the case the controller had first sent nothing for as long as the pumps' time-out.</summary>
    public double? SilentAtSeconds { get; private set; }

    public void Step(long nowUs)
    {
        // One event at a time, so that the case begins at the very instant of the first RUN, before any drug.
        while (Rig.NowUs < nowUs)
        {
            Rig.Advance(Math.Min(nowUs, Rig.NextEventUs));
            if (Rig.StartUs is null && (Rig.Propofol.Pump.FirstRunUs ?? Rig.Remifentanil.Pump.FirstRunUs) is not null)
            {
                Rig.BeginCase(Rig.NowUs);
            }
        }

        foreach ((SerialLink link, IBytePort port) in cables)
        {
            if (port.Read(buffer, 0, buffer.Length) is > 0 and int heard)
            {
                link.ToDevice.Send(buffer.AsSpan(0, heard), heardUs = Rig.NowUs);
            }

            if (link.FromDevice.Receive(buffer, Rig.NowUs) is > 0 and int count)
            {
                port.Write(buffer, 0, count);
            }
        }

        if (Rig.StartUs is not null && Rig.NowUs - heardUs >= DrugPlan.PumpTimeOutSeconds * Rig.SecondUs)
        {
            SilentAtSeconds ??= Seconds;
        }
    }
}
