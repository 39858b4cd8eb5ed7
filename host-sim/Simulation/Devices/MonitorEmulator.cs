using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>A BIS monitor. It says nothing until it is asked for its stream.</summary>
internal abstract class MonitorEmulator(SerialLink link)
{
    /// <summary>The EMG of a patient who lies still.</summary>
    public const double RestingEmgDb = 26.9;

    private const long BootUs = 3_000_000;
    private const int QuatroSensor = 27;
    private const int SimulatedSensor = 87;
    private const double WithheldBelowSqi = 15;
    private const double ReliableSqi = 50;

    private readonly byte[] _arrived = new byte[64];
    private ReadOnlyMemory<byte> _lastSent;
    private long _nowUs;
    private long _deafUntilUs = long.MinValue;

    /// <summary>The sensor is off the patient.</summary>
    public bool SignalLost { get; set; }

    /// <summary>The monitor repeats its last packet, stamp and all.</summary>
    public bool Frozen { get; set; }

    public bool SimulatorSensor { get; set; }

    public double SuppressionPercent { get; set; }

    public double EmgDb { get; set; } = RestingEmgDb;

    public bool Streaming { get; protected set; }

    public long NextEventUs => link.ToDevice.NextArrivalUs;

    public static MonitorEmulator Create(MonitorProtocol protocol, SerialLink link) =>
        protocol == MonitorProtocol.Ascii ? new AsciiMonitorEmulator(link) : new BinaryMonitorEmulator(link);

    /// <summary>
    /// The suppression ratio of a patient at this depth. Bruhn et al. (2000) found BIS = 50 − SR/2 once the ratio is
    /// over 40 %, which is at BIS 30. Below 40 % BIS hardly moves, so here the ratio climbs steeply to that line.
    /// </summary>
    public static double SuppressionAt(double bis) => Math.Clamp(Math.Min(100 - 2 * bis, 20 * (30 - bis)), 0, 100);

    public void Advance(long nowUs)
    {
        for (long atUs = NextEventUs; atUs <= nowUs && atUs != long.MaxValue; atUs = NextEventUs)
        {
            int count = link.ToDevice.Receive(_arrived, atUs);
            if (atUs >= _deafUntilUs)
            {
                Hear(_arrived.AsSpan(0, count), atUs);
            }
        }

        _nowUs = nowUs;
    }

    /// <summary>To be called once a second. Returns the BIS, if a fresh and reliable one was sent.</summary>
    public double? Measure(double bis, double sqi, long nowUs)
    {
        Advance(nowUs);
        if (!Streaming || !IsDue())
        {
            return null;
        }

        sqi = SignalLost || !double.IsFinite(bis + sqi) ? 0 : Math.Clamp(sqi, 0, 100);
        int sqiTenths = Tenths(sqi);
        int? bisTenths = sqi < WithheldBelowSqi ? null : Tenths(Math.Clamp(bis, 0, 100));
        if (!Frozen)
        {
            _lastSent = Encode(bisTenths, sqiTenths, SimulatorSensor ? SimulatedSensor : QuatroSensor, nowUs);
        }

        Send(_lastSent.Span, nowUs);
        return Frozen || sqiTenths < 10 * ReliableSqi ? null : bisTenths / 10.0;
    }

    /// <summary>Off and on again: deaf for three seconds, then silent until it is asked anew.</summary>
    public virtual void Restart() => (Streaming, _lastSent, _deafUntilUs) = (false, default, _nowUs + BootUs);

    protected void Send(ReadOnlySpan<byte> bytes, long nowUs) => link.FromDevice.Send(bytes, nowUs);

    /// <summary>Whether this second has a packet. It is asked once for each second of streaming.</summary>
    protected virtual bool IsDue() => true;

    protected abstract void Hear(ReadOnlySpan<byte> bytes, long atUs);

    /// <summary>The packet for a reading, which must hold until the next call.</summary>
    protected abstract ReadOnlyMemory<byte> Encode(int? bisTenths, int sqiTenths, int sensor, long nowUs);

    protected static int Tenths(double value) => (int)(10 * value + 0.5);
}
