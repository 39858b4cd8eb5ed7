using System.Diagnostics.CodeAnalysis;
using System.Text;
using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Firmware;

/// <summary>Drivers and emulated pumps on one cable, in virtual time.</summary>
internal sealed class PumpBench : IBytePort
{
    private readonly IBytePort _port;
    private readonly List<PumpDriver> _drivers = [];
    private PumpLine _line;

    public PumpBench(int pumps = 1, int seed = 1, double syringeMl = 60)
    {
        Link = new SerialLink(SerialSettings.PumpBaud, seed);
        _port = Link.ControllerPort(() => NowUs);
        Pumps = [.. Enumerable.Range(0, pumps).Select(address => new PumpEmulator(Link, address, syringeMl))];
        ResetController();
    }

    public SerialLink Link { get; }

    public PumpEmulator[] Pumps { get; }

    public IReadOnlyList<PumpDriver> Drivers => _drivers;

    public PumpEmulator Pump => Pumps[0];

    public PumpDriver Driver => _drivers[0];

    public long NowUs { get; private set; } = -7_000_000;

    public long NowMs => (long)Math.Floor(NowUs / 1000.0);

    public double LikeliestMl => Driver.Delivery.LikeliestMl(NowMs);

    public PumpStatus Status => Driver.Machine.Status;

    public bool Confirmed => Driver.Machine.Confirmed;

    /// <summary>The text of each command sent, address included; null to keep no record.</summary>
    public List<string>? Sent { get; set; } = [];

    /// <summary>Called with a command's text just before it goes on the wire.</summary>
    public Action<string>? BeforeSend { get; set; }

    /// <summary>Called after each event.</summary>
    public Action? Watch { get; set; }

    public static PumpBench Running(double mlPerHour, int pumps = 1, double syringeMl = 60)
    {
        var bench = new PumpBench(pumps, syringeMl: syringeMl);
        bench.Run(2);
        bench._drivers.ForEach(driver => driver.Demand(mlPerHour));
        bench.Run(3.3);
        Assert.AreEqual(mlPerHour, bench.Pump.FlowMlPerHour, 1e-9);
        bench.Sent!.Clear();
        return bench;
    }

    [MemberNotNull(nameof(_line))]
    public void ResetController(double boreMm = 26.59)
    {
        _line = new PumpLine(this);
        _drivers.Clear();
        _drivers.AddRange(Pumps.Select(pump => new PumpDriver(_line, pump.Address, boreMm, 1200)));
    }

    public void Run(double seconds)
    {
        long endUs = NowUs + (long)(seconds * 1e6);
        while (true)
        {
            long nextUs = endUs;
            _line.Poll(NowMs, mayFeed: true);
            foreach (PumpEmulator pump in Pumps)
            {
                nextUs = Math.Min(nextUs, pump.NextEventUs);
            }

            Watch?.Invoke();
            if (NowUs == endUs)
            {
                return;
            }

            nextUs = Math.Min(nextUs, Math.Min(_line.NextDueMs * 1000, Link.FromDevice.NextArrivalUs));
            AdvanceTo(nextUs > NowUs ? nextUs : throw new InvalidOperationException("Something is due in the past."));
        }
    }

    /// <summary>Lets time pass with no polls, as under a long solve or a hang.</summary>
    public void Freeze(double seconds) => AdvanceTo(NowUs + (long)(seconds * 1e6));

    /// <summary>Cuts one direction for the next command that starts so, and its reply.</summary>
    public void LoseNext(string command, Wire wire)
    {
        bool done = false;
        BeforeSend = text =>
        {
            wire.Unplugged = !done && text.StartsWith(command, StringComparison.Ordinal);
            done |= wire.Unplugged;
        };
    }

    /// <summary>Within the counter's finest useful step, unless a looser one is given.</summary>
    public void AssertRecorded(double toleranceMl = 0.002) =>
        Assert.AreEqual(Pump.DeliveredMl, LikeliestMl, toleranceMl);

    public void AssertRunsAt(double mlPerHour)
    {
        Assert.AreEqual(mlPerHour, Pump.FlowMlPerHour, 1e-9);
        Assert.AreEqual(PumpStatus.Ready, Status);
        Assert.IsTrue(Confirmed);
    }

    public int Read(byte[] buffer, int offset, int count) => _port.Read(buffer, offset, count);

    public void Write(byte[] buffer, int offset, int count)
    {
        if (Sent is not null)
        {
            Sent.Add(Encoding.ASCII.GetString(buffer, offset + 2, count - 5));
            BeforeSend?.Invoke(Sent[^1]);
        }

        _port.Write(buffer, offset, count);
    }

    private void AdvanceTo(long nowUs)
    {
        NowUs = nowUs;
        foreach (PumpEmulator pump in Pumps)
        {
            pump.Advance(nowUs);
        }
    }
}
