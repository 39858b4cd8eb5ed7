namespace NanoTiva.Host.Simulation;

/// <summary>The running time for which one fault has stood without its alarm on the operator port.</summary>
internal sealed class AlarmWait
{
    private readonly Observer observer;
    private readonly Check check;
    private readonly string subject;
    private long waitedUs;
    private bool stood;

    public AlarmWait(Observer observer, Check check, string subject, Func<OperatorView, bool> isShown)
    {
        (this.observer, this.check, this.subject) = (observer, check, subject);
        observer.View.Changed += () => IsShown = isShown(observer.View);

        // A firmware that has just started is given its time afresh.
        observer.Log.PoweredUp += () => waitedUs = 0;
    }

    public bool IsShown { get; private set; }

    /// <summary>Call at each stop of the clock.</summary>
    public void Time(bool faultStands)
    {
        waitedUs = stood && !IsShown ? waitedUs + observer.RanUs : 0;
        if (stood)
        {
            observer.Note(check, Oracle.Seconds(waitedUs), subject);
        }

        stood = faultStands;
    }
}
