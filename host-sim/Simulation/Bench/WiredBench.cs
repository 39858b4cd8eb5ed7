using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>A <see cref="Bench.Rig"/> with its cables on ports. It knows a controller only by its bytes.</summary>
internal sealed class WiredBench
{
    private readonly (SerialLink Link, IBytePort Port)[] cables;
    private readonly byte[] buffer = new byte[1024];
    private readonly List<string> prompted = [];

    /// <param name="tell">Hears of each event, in a sentence.</param>
    public WiredBench(Rig rig, IBytePort monitor, IBytePort propofol, IBytePort remifentanil, Action<string> tell)
    {
        Rig = rig;
        (SerialLink, IBytePort)[] all =
            [(rig.MonitorLink, monitor), (rig.Propofol.Link, propofol), (rig.Remifentanil.Link, remifentanil)];
        cables = [.. all.Distinct()];
        rig.Happened += (happening, begins) => tell($"{Seconds:0} s: {Announce(happening, begins)}");
    }

    public Rig Rig { get; }

    /// <summary>The time of the case, which is zero until it begins.</summary>
    public double Seconds => (double)(Rig.NowUs - (Rig.StartUs ?? Rig.NowUs)) / Rig.SecondUs;

    /// <summary>The events that a person was asked to carry out.</summary>
    public IReadOnlyList<string> Prompted => prompted;

    public static bool NeedsAPerson(ScenarioEvent happening) =>
        (Chore(happening, begins: true) ?? Chore(happening, begins: false)) is not null;

    public void Step(long nowUs)
    {
        // One event at a time, so that the case begins at the very instant of the first RUN, before any drug.
        while (Rig.NowUs < nowUs && !Rig.IsFinished)
        {
            Rig.Advance(Math.Min(nowUs, Rig.NextEventUs));
            if (Rig.StartUs is null && (Rig.Propofol.Pump.FirstRunUs ?? Rig.Remifentanil.Pump.FirstRunUs) is not null)
            {
                Rig.BeginCase(Rig.NowUs);
            }
        }

        foreach ((SerialLink link, IBytePort port) in cables)
        {
            link.ToDevice.Send(buffer.AsSpan(0, port.Read(buffer, 0, buffer.Length)), Rig.NowUs);
            if (link.FromDevice.Receive(buffer, Rig.NowUs) is > 0 and int count)
            {
                port.Write(buffer, 0, count);
            }
        }
    }

    // What a person must do at the controller as an event begins or ends, since no wire can.
    private static string? Chore(ScenarioEvent happening, bool begins) => happening switch
    {
        ControllerFreezeEvent => begins ? "halt the controller" : "let the controller go on",
        MainsCutEvent => begins ? "switch the controller off" : "switch the controller on",
        ControllerResetEvent => "reset the controller",
        _ => OperatorLines.For(happening, begins).ToArray() is [_, ..] lines
            ? $"tell the controller '{string.Join("' and '", lines)}'"
            : null,
    };

    private string Announce(ScenarioEvent happening, bool begins)
    {
        string what = begins ? happening.Label : $"end of {happening.Label}";
        if (Chore(happening, begins) is not { } chore)
        {
            return what;
        }

        prompted.Add($"{what} at {Seconds:0} s");
        return $"{what}. NOW {chore}.";
    }
}
