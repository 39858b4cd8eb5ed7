using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>The time for which one fault has stood without its own alarm sounding on the operator port.</summary>
internal sealed class AlarmWait
{
    private readonly Observer observer;
    private readonly Check check;
    private readonly AlarmPriority priority;
    private readonly string subject;
    private long waitedUs;
    private bool stood, sounds, acknowledged;

    /// <param name="priority">The oracle states it itself, and does not take it from the firmware's table.</param>
    /// <param name="alarms">Any one of these will do.</param>
    public AlarmWait(Observer observer, Check check, AlarmPriority priority, params string[] alarms)
    {
        (this.observer, this.check, this.priority, subject) = (observer, check, priority, alarms[0]);
        OperatorView view = observer.View;
        view.Changed += () =>
        {
            sounds = view.Sounding >= priority && alarms.Any(view.Shows);
            acknowledged = alarms.Any(alarm => view.Shows(alarm) && view.WasAcknowledged(alarm));
        };

        // A firmware that has just started is given its time afresh.
        observer.Log.PoweredUp += () => waitedUs = 0;
    }

    /// <summary>The alarm sounds at its priority, or the operator has quietened it.</summary>
    public bool IsGiven => sounds || (acknowledged && (priority < AlarmPriority.High || observer.View.IsQuietened));

    /// <summary>Call at each stop of the clock. Only the firmware's running time counts.</summary>
    public void Time(bool faultStands)
    {
        Wait(stood, observer.RanUs, 0);
        stood = faultStands;
    }

    /// <summary>In place of <see cref="Time"/>, call once a second for a sign that only the monitor can show.</summary>
    /// <param name="visible">The second counts. If not, the wait pauses.</param>
    /// <param name="graceSeconds">By how much the alarm may be later than usual.</param>
    public void Tick(bool signStands, bool visible, int graceSeconds = 0) =>
        Wait(signStands, visible ? Rig.SecondUs : 0, graceSeconds);

    private void Wait(bool stands, long us, int graceSeconds)
    {
        waitedUs = stands && !IsGiven ? waitedUs + us : 0;
        if (stands)
        {
            observer.Note(check, Math.Max(0, Oracle.Seconds(waitedUs) - graceSeconds), subject);
        }
    }
}
