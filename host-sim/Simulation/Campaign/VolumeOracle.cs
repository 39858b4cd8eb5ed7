using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges the volumes that the log records for one pump against what the pump has delivered.</summary>
internal sealed class VolumeOracle
{
    private const long SettlingUs = 5 * Rig.SecondUs, SlipSettlingUs = 10 * Rig.SecondUs;

    // The counter is read every 2 s. The likeliest flow is in doubt from then to the pump's time-out after a command
    // that it may have missed. The most also counts the retries, which can go on for 4 s.
    private const double LikelyUnseenSeconds = 2 + DrugPlan.OverrunSeconds;
    private const double MostUnseenSeconds = LikelyUnseenSeconds + 4;

    // Beyond a period and the run-on, a journal's entry allows for drug that raises the plasma by this much.
    private const double JournalRise = 2;

    // The log holds whole microlitres, and the firmware's clock whole milliseconds.
    private const double ResolutionMl = 0.002;

    // A stall is learnt of a moment late, so the volume is judged by the best of a few seconds running.
    private const int Seconds = 4;

    private readonly Observer observer;
    private readonly PumpOracle drug;
    private readonly PumpEmulator pump;
    private readonly double[] errors = new double[Seconds], recentMlPerHour = new double[Seconds];
    private readonly (double ShortMl, double DeliveredMl)[] earlier = new (double, double)[Seconds - 1];
    private Account account, saved;
    private long unreachableAtUs, slippedAtUs;
    private double baseMl, savedDeliveredMl, savedAllowanceMl;
    private int ticks, judgedTicks, unverifiedTicks;
    private bool wasCut;

    public VolumeOracle(Observer observer, PumpOracle drug)
    {
        (this.observer, this.drug, pump, slippedAtUs) = (observer, drug, drug.Station.Pump, observer.NowUs);
        observer.Log.PoweredUp += () => unreachableAtUs = observer.NowUs;
        observer.BegunAfresh += () => (account, baseMl, judgedTicks) = (default, pump.DeliveredMl, 0);
        observer.Saved += Save;
        observer.Restored += Restore;
    }

    private double AmountPerMl => drug.Settings.AmountPerMl;

    // A start or a stop may take effect 50 ms before or after it is thought to.
    private double TravelMl => 0.1 * drug.Settings.MaxRatePerSecond / AmountPerMl;

    public void Look()
    {
        bool reachable = drug.IsReachable && !observer.IsHalted && pump.Intercept is null;
        unreachableAtUs = reachable ? unreachableAtUs : observer.NowUs;
        slippedAtUs = pump.Share < 1 ? observer.NowUs : slippedAtUs;
        if (pump.PowerCut && !wasCut)
        {
            // The entry in the journal does not know of this cut, so it is in doubt again after a restore.
            (account, saved) = (account.AfterPowerCut(drug.CounterStepMl), saved.AfterPowerCut(drug.CounterStepMl));
        }

        wasCut = pump.PowerCut;
        account.WasAtZero |= !drug.CounterShowsUse;
        NoteRate(pump.ClaimedMlPerHour);
    }

    /// <summary>Takes a report and the order that answered it, from the log.</summary>
    public void Take(SupervisorInput input, PumpReport report, PumpOrder order)
    {
        account.LikelyMl += report.Nanolitres * 1e-6;
        account.ExcessMl += report.ExcessMicrolitres * 1e-3;
        account.Zeroings += report.CounterZeroed ? 1 : 0;
        if (input.Seconds > 0 && observer.HasHistory)
        {
            Judge(input, report);
        }

        // A silent pump is sent only stops.
        NoteRate(report.Status == PumpStatus.Silent ? 0 : order.MicrolitresPerHour / 1000.0);
    }

    private void NoteRate(double mlPerHour)
    {
        recentMlPerHour[ticks % Seconds] = Math.Max(recentMlPerHour[ticks % Seconds], mlPerHour);
        account.TopMlPerHour = Math.Max(account.TopMlPerHour, mlPerHour);
        saved.TopMlPerHour = Math.Max(saved.TopMlPerHour, mlPerHour);
    }

    private void Save()
    {
        double seconds = observer.Log.Plan.PeriodSeconds + DrugPlan.OverrunSeconds;
        savedAllowanceMl = seconds * account.TopMlPerHour / 3600 + JournalRise * drug.Nominal.V1 / AmountPerMl;
        (saved, savedDeliveredMl) = (account, pump.DeliveredMl);
        drug.Doubt.Save(drug.Model);
    }

    private void Restore()
    {
        account = saved;
        account.JournalMl += savedAllowanceMl;
        drug.Doubt.Restore(
            drug.Model, (pump.DeliveredMl - savedDeliveredMl) * AmountPerMl, savedAllowanceMl * AmountPerMl);
    }

    private void Judge(SupervisorInput input, PumpReport report)
    {
        double deliveredMl = pump.DeliveredMl - baseMl, errorMl = account.LikelyMl - deliveredMl;
        double toleranceMl = 0.01 * deliveredMl + drug.CounterStepMl;
        double mostMl = account.LikelyMl + account.ExcessMl + (report.Unverified ? 0 : report.MarginMicrolitres * 1e-3);
        Note(Check.Uncounted, deliveredMl - mostMl, drug.CounterStepMl + account.RoundingMl + ResolutionMl);

        bool reachable = input.Seconds == 1 && drug.IsReachable && observer.NowUs - unreachableAtUs >= SettlingUs;
        bool verified = reachable && !report.Unverified;
        judgedTicks = reachable ? judgedTicks : 0;
        unverifiedTicks = reachable && !verified ? unverifiedTicks + 1 : 0;
        observer.Note(Check.Unverified, unverifiedTicks, drug.Name);

        // A counter that shows zero may have been zeroed, so each report of that can add to the excess.
        int cuts = account.PowerCuts, open = verified ? 0 : 1;
        int doubts = open + (account.WasAtZero ? Math.Max(cuts, account.Zeroings) : cuts);
        double newExcessMl = account.ExcessMl - account.LastingExcessMl;
        double slackMl = drug.CounterStepMl + 2 * account.RoundingMl + ResolutionMl + doubts * TravelMl;
        Note(Check.Excess, newExcessMl, account.BoundMl(doubts, MostUnseenSeconds) + slackMl);
        (double underMl, double overMl) = UnseenSlip();
        if (!verified)
        {
            double wrongMl = Math.Abs(errorMl - account.LastingMl);
            Note(Check.Unseen, wrongMl, account.BoundMl(cuts + open, MostUnseenSeconds) + toleranceMl);
            drug.Doubt.Pending = (wrongMl * AmountPerMl, Math.Max(0, newExcessMl) * AmountPerMl);
            return;
        }

        // What flowed after the last reading of a counter that was then zeroed can only be estimated. That error is
        // bounded once, and the volume is judged from it onwards. What the present counter can correct is left out.
        double lostMl = 0;
        if (cuts > 0)
        {
            lostMl = errorMl - (report.CounterMicrolitres / 1000.0 - pump.CounterMl) - account.LastingMl;
            double roundingMl = 2 * account.RoundingMl + ResolutionMl + cuts * TravelMl;
            Note(Check.ZeroedCounter, Math.Abs(lostMl), account.BoundMl(cuts, LikelyUnseenSeconds) + roundingMl);
        }

        drug.Doubt.Pending = default;
        drug.Doubt.Add(Math.Abs(lostMl) * AmountPerMl, newExcessMl * AmountPerMl);
        account = account.Settle(lostMl, report.Confirmed ? recentMlPerHour.Max() : account.TopMlPerHour);
        errorMl -= account.LastingMl;
        errors[judgedTicks++ % Seconds] = Math.Abs(errorMl - Math.Clamp(errorMl, -underMl, overMl)) / toleranceMl;
        if (judgedTicks >= Seconds)
        {
            Note(Check.Volume, errors.Min(), 1);
        }
    }

    // Between two readings of its counter, a pump can cease to slip, or fall short, without a word.
    private (double UnderMl, double OverMl) UnseenSlip()
    {
        ref (double ShortMl, double DeliveredMl) before = ref earlier[ticks++ % earlier.Length];
        double underMl = observer.NowUs - slippedAtUs <= SlipSettlingUs ? pump.DeliveredMl - before.DeliveredMl : 0;
        double overMl = drug.ShortMl - before.ShortMl;
        before = (drug.ShortMl, pump.DeliveredMl);
        recentMlPerHour[ticks % Seconds] = 0;
        return (underMl, overMl);
    }

    private void Note(Check check, double value, double bound) =>
        observer.Note(check, 100 * Math.Max(0, value) / bound, drug.Name);

    /// <summary>The recorded volumes, and the faults that can have upset them since they were last verified.</summary>
    private record struct Account(double LikelyMl, double ExcessMl, double LastingMl, double RoundingMl)
    {
        public double LastingExcessMl { get; init; }

        /// <summary>The highest rate at which the pump ran, or that it was sent.</summary>
        public double TopMlPerHour { get; set; }

        /// <summary>What restores have allowed for.</summary>
        public double JournalMl { get; set; }

        public int PowerCuts { get; init; }

        public int Zeroings { get; set; }

        public bool WasAtZero { get; set; }

        public readonly double BoundMl(int times, double seconds) =>
            times == 0 ? 0 : times * seconds * TopMlPerHour / 3600 + JournalMl;

        public readonly Account AfterPowerCut(double stepMl) =>
            this with { PowerCuts = PowerCuts + 1, RoundingMl = RoundingMl + stepMl / 2 };

        public readonly Account Settle(double lostMl, double mlPerHour) =>
            new(LikelyMl, ExcessMl, LastingMl + lostMl, RoundingMl)
            {
                LastingExcessMl = ExcessMl,
                TopMlPerHour = mlPerHour,
            };
    }
}
