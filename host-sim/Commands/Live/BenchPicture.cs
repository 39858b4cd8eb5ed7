using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>One pump at one instant. Amounts are in its drug's unit.</summary>
internal sealed record PumpPicture(
    string Drug, string Unit, string Link, string Motion, double MlPerHour, double Given, double LeftMl)
{
    private const long HeardWithinUs = 2 * Rig.SecondUs;

    public static PumpPicture Of(PumpStation station, string unit, long nowUs)
    {
        PumpEmulator pump = station.Pump;
        string link = station.Link.Unplugged ? "unplugged"
            : pump.LastValidPacketUs > nowUs - HeardWithinUs ? "talking"
            : "silent";
        string motion = pump.PowerCut ? "no power"
            : pump.RemainingMl <= 0 ? "empty"
            : pump.Occluded ? "blocked"
            : Words.Of(pump.Motion);
        return new(Words.Of(station.Name), unit, link, motion, pump.FlowMlPerHour, station.Delivered, pump.RemainingMl);
    }
}

/// <summary>A bench at one instant, for another thread to show.</summary>
/// <param name="Seconds">Null until the case has begun.</param>
/// <param name="Trend">The true BIS, a second apart, up to now.</param>
internal sealed record BenchPicture(
    int? Seconds, double Bis, double Target, string Monitor, double?[] Trend, PumpPicture[] Pumps, string[] Faults)
{
    /// <summary>What the monitor last sent, with its noise and delay. Null while it sends no valid reading.</summary>
    public double? Measured { get; private init; }

    public string MeasuredText => Measured is { } bis ? Display.Number(bis, 1) : "none";

    public static BenchPicture Of(Rig rig) => new(
        rig.Rows is [.., var last] ? last.TimeSeconds : null,
        rig.Bis.True,
        rig.Target,
        rig.MonitorLink.Unplugged ? "unplugged" : rig.Monitor.Streaming ? "streaming" : "not asked",
        [.. rig.Rows.TakeLast(TrendChart.Seconds).Select(row => row.BisTrue)],
        [PumpPicture.Of(rig.Propofol, "mg", rig.NowUs), PumpPicture.Of(rig.Remifentanil, "µg", rig.NowUs)],
        [.. rig.ActiveEvents.Select(happening => happening.Label)])
    {
        Measured = rig.Rows is []
            ? rig.Monitor.Streaming ? rig.Bis.Measured : null
            : rig.Rows.TakeLast(BisRecordReader.IntervalSeconds).Select(row => row.BisMeasured)
                .LastOrDefault(bis => bis is not null),
    };

    public string ToLine() => (Seconds is null ? "waiting" : $"{Seconds} s")
        + Invariant($": true BIS {Bis:0.0}, measured BIS {MeasuredText}, monitor {Monitor}")
        + string.Concat(Pumps.Select(pump => Invariant(
            $"; {pump.Drug} {pump.Link}, {pump.Motion}, {pump.MlPerHour:0.0} mL/h, {pump.LeftMl:0.0} mL left")));
}
