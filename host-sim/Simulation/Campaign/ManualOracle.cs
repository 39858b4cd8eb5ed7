using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges one drug in manual mode: its pump runs as told, and its ceiling raises an alarm.</summary>
internal sealed class ManualOracle(Observer observer, PumpOracle drug)
{
    // A pump takes a rate to four digits.
    private const double RoundingShare = 0.001;

    private readonly AlarmWait ceilingAlarm = new(observer, Check.Alarm, AlarmPriority.Medium, "ceiling");
    private double? typedMlPerHour;
    private long wrongUs;
    private bool wasWrong;

    public void OnRate(int microlitresPerHour) => (typedMlPerHour, wrongUs) = (microlitresPerHour / 1000.0, 0);

    public void OnOtherMode() => typedMlPerHour = null;

    public void Look()
    {
        ceilingAlarm.Time(observer.View.IsManual && drug.Effect - drug.Doubt.Under > drug.Settings.CeilingCe);
        wrongUs = wasWrong ? wrongUs + observer.RanUs : 0;
        wasWrong = false;
        if (typedMlPerHour is double typed)
        {
            // A pump that gives nothing is judged with the rest of the wanted drug.
            double flow = drug.Station.Pump.FlowMlPerHour;
            wasWrong = drug.IsWorking && drug.IsFlowing && Math.Abs(flow - typed) > RoundingShare * typed;
            observer.Note(Check.ManualRate, Oracle.Seconds(wrongUs), drug.Name);
        }
    }
}
