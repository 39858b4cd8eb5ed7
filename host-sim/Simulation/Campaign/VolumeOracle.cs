using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges the volume that the log books for one pump against what the pump has delivered.</summary>
internal sealed class VolumeOracle(Observer observer, PumpOracle drug, DrugSettings settings)
{
    private const long SettlingUs = 5 * Rig.SecondUs, SlipSettlingUs = 10 * Rig.SecondUs;

    // The error that a power cut leaves is measured once: when the counter has been read, or surely should have been.
    private const long ReadByUs = 20 * Rig.SecondUs;

    // A stall is learnt of a moment late, so the volume is judged by the best of a few seconds running.
    private const int Seconds = 4;

    private readonly PumpEmulator pump = drug.Station.Pump;
    private readonly double[] errors = new double[Seconds], errorsBeyondSlip = new double[Seconds];
    private readonly (double ShortMl, double DeliveredMl)[] earlier = new (double, double)[Seconds - 1];
    private long unreachableAtUs, slippedAtUs = observer.NowUs;
    private double bookedMl, misbookedMl;
    private int ticks, settledTicks, powerCuts;
    private bool wasCut, restarted;

    /// <summary>The least share of the drug that was booked after any power cut of the pump.</summary>
    public double KnownShare { get; private set; } = 1;

    /// <summary>The error that power cuts have left in the books, as a share of all that was delivered.</summary>
    public double MisbookedShare => Math.Abs(misbookedMl) / Math.Max(pump.DeliveredMl, drug.CounterStepMl);

    public void OnEvent(ScenarioEvent happening)
    {
        if (happening is ControllerResetEvent or MainsCutEvent)
        {
            // The log goes on from a checkpoint, and not from its own last record.
            (restarted, unreachableAtUs) = (true, observer.NowUs);
        }
    }

    public void Look()
    {
        unreachableAtUs = drug.IsReachable && !observer.IsHalted ? unreachableAtUs : observer.NowUs;
        slippedAtUs = pump.Share < 1 ? observer.NowUs : slippedAtUs;
        powerCuts += pump.PowerCut && !wasCut ? 1 : 0;
        wasCut = pump.PowerCut;
    }

    /// <summary>Takes what a moment in the log has booked.</summary>
    public void Book(SupervisorInput input, PumpReport report)
    {
        bookedMl += report.Nanolitres * 1e-6;
        if (input.Seconds == 0)
        {
            return;
        }

        // Between two readings of its counter, a pump can fall short without a word, or cease to slip.
        ref (double ShortMl, double DeliveredMl) before = ref earlier[ticks++ % earlier.Length];
        double overMl = drug.ShortMl - before.ShortMl;
        double underMl = observer.NowUs - slippedAtUs <= SlipSettlingUs ? pump.DeliveredMl - before.DeliveredMl : 0;
        before = (drug.ShortMl, pump.DeliveredMl);
        double toleranceMl = 0.01 * pump.DeliveredMl + drug.CounterStepMl, errorMl = bookedMl - pump.DeliveredMl;
        unreachableAtUs = input.Command == Command.Resume ? observer.NowUs : unreachableAtUs;
        long reachableUs = observer.NowUs - unreachableAtUs;
        if (observer.History == History.Lost || input.Seconds != 1 || !drug.IsReachable || reachableUs < SettlingUs)
        {
            settledTicks = 0;
        }
        else if (powerCuts == 0 && !restarted)
        {
            Judge(errorMl - misbookedMl, underMl, overMl, toleranceMl);
        }
        else if (!report.Unverified || reachableUs >= ReadByUs)
        {
            // What the present counter can still correct is left to be judged as usual.
            double lastingMl = errorMl - (report.CounterMicrolitres / 1000.0 - pump.CounterMl);
            if (!restarted)
            {
                MeasurePowerCut(lastingMl, toleranceMl);
            }

            (bookedMl, misbookedMl) = restarted ? (bookedMl - lastingMl, 0) : (bookedMl, lastingMl);
            (powerCuts, settledTicks, restarted) = (0, 0, false);
        }
    }

    private void Judge(double errorMl, double underMl, double overMl, double toleranceMl)
    {
        int slot = settledTicks++ % Seconds;
        errors[slot] = Math.Abs(errorMl) / toleranceMl;
        errorsBeyondSlip[slot] = Math.Abs(errorMl - Math.Clamp(errorMl, -underMl, overMl)) / toleranceMl;
        if (settledTicks >= Seconds)
        {
            double best = errorsBeyondSlip.Min();
            observer.Note(Check.Books, 100 * best, drug.Name);
            if (best <= 1 && errors.Min() > 1)
            {
                observer.Note(Check.UnseenSlip, errors.Min() * toleranceMl, drug.Name);
            }
        }
    }

    // What flowed after the last reading of a counter that was then zeroed can only be estimated. That error is
    // measured and bounded apart, and the volume is judged from it onwards.
    private void MeasurePowerCut(double errorMl, double toleranceMl)
    {
        double lost = Math.Abs(errorMl - misbookedMl) * settings.AmountPerMl;
        observer.Note(Check.ZeroedCounter, lost / settings.MaxRatePerSecond / powerCuts, drug.Name);
        if (Math.Abs(errorMl) > toleranceMl)
        {
            KnownShare = Math.Min(KnownShare, 1 + errorMl / pump.DeliveredMl);
            Check check = drug.Station.Name == PumpName.Propofol ? Check.LostPropofol : Check.LostRemifentanil;
            observer.Note(check, Math.Abs(errorMl) * settings.AmountPerMl, drug.Name);
        }
    }
}
