using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Reports one pump to the supervisor and carries out its decision. Nothing else commands a pump.
    /// </summary>
    internal sealed class PumpFeed
    {
        public const int TimeOutSeconds = DrugPlan.PumpTimeOutSeconds;

        public readonly PumpDriver Driver;

        // What fits a report. Any more, which no pump could have given, waits for the next.
        private const double MostMlPerReport = 2000;

        // The counter is read at least this often, so a slip can put the books no further ahead of it.
        private const int UncountedSeconds = 3;

        // A pump runs unseen for at most ten seconds, of which the first is booked before it is missed.
        private const int MostKeptSeconds = 4;

        // The finest and the coarsest step of a counter below 1000 mL.
        private const double FineStepMl = 0.001, CoarseStepMl = 0.1;

        private readonly double _mostMlPerSecond;
        private double _reportedMl, _unloggedMl, _unprovenMl;
        private PumpAction _action;
        private int _ulPerHour, _restarts, _zeroings;
        private bool _clearing;

        // From a resume until the pump has been read.
        private bool _resuming, _mayReadHigh, _wasCounting;
        private double _storedCounterMl, _doubtMl, _ifZeroedMl;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            _mostMlPerSecond = drug.MaxRatePerSecond / drug.AmountPerMl;
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, drug.ToMlPerHour(drug.MaxRatePerSecond));
        }

        /// <summary>Takes up a stored case. A guess is booked at once, and the pump's counter corrects it.</summary>
        /// <param name="counterMicrolitres">The counter that agrees with the stored case.</param>
        /// <param name="guessedMl">What the stored case has booked unseen.</param>
        /// <param name="sinceMl">The most that the pump can have given since.</param>
        /// <param name="mayReadHigh">If the counter is gone, both stay booked. If not, what is likely.</param>
        public void Resume(int counterMicrolitres, double guessedMl, double sinceMl, bool mayReadHigh)
        {
            _resuming = true;
            _mayReadHigh = mayReadHigh;
            _storedCounterMl = counterMicrolitres / 1000.0;
            _unloggedMl = sinceMl;
            _doubtMl = guessedMl + sinceMl;
            double uncountedMl = guessedMl + sinceMl * UncountedSeconds / DrugPlan.OverrunSeconds;
            _wasCounting = (mayReadHigh ? 0 : uncountedMl) + 2 * FineStepMl < _storedCounterMl;

            // Most likely it ran to its time-out, unless it had already been missed.
            double likelyMl = Real.Max(sinceMl * TimeOutSeconds / DrugPlan.OverrunSeconds, guessedMl / 2);
            _ifZeroedMl = mayReadHigh ? 0 : _doubtMl - Real.Min(likelyMl, MostKeptSeconds * _mostMlPerSecond);
        }

        /// <summary>Volumes and restarts are reported only with the passing of time, never at a command.</summary>
        public void Report(PumpReport report, long nowMs, bool timePassed)
        {
            PumpDriver driver = Driver;
            VolumeLedger ledger = driver.Ledger;
            PumpStatus status = driver.Machine.Status;
            report.Nanolitres = report.UnprovenMicrolitres = 0;
            report.Restarted = report.CounterZeroed = false;
            if (timePassed)
            {
                if (_resuming && driver.Found)
                {
                    CorrectGuess(driver.FoundMl);
                }

                double bookedMl = ledger.BookedMl(nowMs), newMl = bookedMl + _unloggedMl - _reportedMl;
                newMl = newMl < -MostMlPerReport ? -MostMlPerReport : newMl < MostMlPerReport ? newMl : MostMlPerReport;
                _reportedMl += (report.Nanolitres = (int)(1e6 * newMl)) * 1e-6;
                report.CounterMicrolitres =
                    (int)(1000 * (_resuming ? _storedCounterMl + _reportedMl : bookedMl - ledger.OffsetMl) + 0.5);
                if (ledger.UnprovenMl != _unprovenMl || driver.Restarts != _restarts || driver.Zeroings != _zeroings)
                {
                    ReportMishaps(report);
                }
            }

            bool used = 0 < driver.FoundMl || driver.FoundRunning;
            _clearing &= used;
            report.Status = (_resuming || _clearing) && status is PumpStatus.Ready or PumpStatus.Paused
                ? PumpStatus.Connecting
                : status;
            report.Confirmed = !_resuming && driver.Machine.Confirmed;
            report.Guessed = _resuming || (!report.Confirmed && ledger.UlPerHour != 0);
            report.FoundUsed = used && !_clearing;
        }

        /// <summary>Returns whether the order is a new stop, which should go on the wire at once.</summary>
        public bool CarryOut(PumpOrder order)
        {
            if (order.Release == PumpRelease.Counter)
            {
                _clearing = true;
                Driver.ClearCounter();
            }
            else if (order.Release == PumpRelease.StopKey)
            {
                Driver.Release();
            }

            // Most decisions repeat the last.
            if (order.Action == _action && order.MicrolitresPerHour == _ulPerHour)
            {
                return false;
            }

            _action = order.Action;
            _ulPerHour = order.MicrolitresPerHour;
            if (_action == PumpAction.Run)
            {
                Driver.Demand(_ulPerHour / 1000.0);
            }
            else
            {
                Driver.Order(_action == PumpAction.Stop ? PumpGoal.Stop : PumpGoal.Withhold, 0);
            }

            return Driver.Contact.IsUrgent;
        }

        private void ReportMishaps(PumpReport report)
        {
            report.UnprovenMicrolitres = (int)(1000 * (Driver.Ledger.UnprovenMl - _unprovenMl));
            report.Restarted = Driver.Restarts != _restarts;
            report.CounterZeroed = Driver.Zeroings != _zeroings;
            _unprovenMl = Driver.Ledger.UnprovenMl;
            _restarts = Driver.Restarts;
            _zeroings = Driver.Zeroings;
        }

        // No pump is started on a zeroed counter until that is on record, so one that shows anything has not been
        // zeroed, unless it is too far behind to be the same pump's.
        private void CorrectGuess(double foundMl)
        {
            double excessMl = _storedCounterMl + _unloggedMl - foundMl;
            bool zeroed = Driver.FoundAfterPowerCut || foundMl == 0
                || _doubtMl + UncountedSeconds * _mostMlPerSecond + CoarseStepMl < excessMl;

            // Without the alarm, a counter that was never seen to move may not have. But the alarm may have been lost.
            bool moved = _wasCounting || Driver.FoundAfterPowerCut || (_mayReadHigh && Driver.FoundAfterLoss);
            double unprovenMl = !zeroed ? 0 : moved ? _ifZeroedMl : excessMl;
            _unprovenMl -= unprovenMl;
            _unloggedMl -= zeroed ? unprovenMl - foundMl : excessMl;
            _resuming = false;
        }
    }
}
