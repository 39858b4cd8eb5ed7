using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Reports one pump to the supervisor and carries out its decision. Nothing else commands a pump.
    /// </summary>
    internal sealed class PumpFeed
    {
        public const int TimeOutSeconds = PumpContact.PumpTimeOutMs / 1000;

        public readonly PumpDriver Driver;

        // What fits a report. Any more, which no pump could have given, waits for the next.
        private const double MostMlPerReport = 2000;

        // The coarsest step of a counter below 1000 mL.
        private const double CounterStepMl = 0.1;

        private double _reportedMl, _unloggedMl, _unprovenMl;
        private PumpAction _action;
        private int _ulPerHour, _restarts, _zeroings;
        private bool _clearing;

        // From a resume until the pump has been read.
        private bool _resuming;
        private double _loggedCounterMl, _mostOverbookedMl, _ifUnheardMl, _unseenMl;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            double maxMlPerHour = drug.ToMlPerHour(drug.MaxRatePerSecond);
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, maxMlPerHour);
        }

        /// <summary>Takes up a stored case. A guess is booked at once, and the pump's counter corrects it.</summary>
        /// <param name="counterMicrolitres">The counter that agrees with the stored case.</param>
        /// <param name="guessMl">What the pump is taken to have given since.</param>
        /// <param name="mostOverbookedMl">How far the stored case may be ahead of the counter.</param>
        /// <param name="ifUnheardMl">What it gives beyond the guess, until its time-out, if it hears no stop.</param>
        /// <param name="unseenMl">What the stored case may have booked while the pump did not answer.</param>
        public void Resume(
            int counterMicrolitres, double guessMl, double mostOverbookedMl,
            double ifUnheardMl = 0, double unseenMl = 0)
        {
            _unseenMl = unseenMl;
            _ifUnheardMl = ifUnheardMl;
            _resuming = true;
            _loggedCounterMl = counterMicrolitres / 1000.0;
            _unloggedMl = guessMl;
            _mostOverbookedMl = mostOverbookedMl + CounterStepMl;
        }

        /// <summary>Volumes and restarts are reported only with the passing of time, never at a command.</summary>
        public void Report(PumpReport report, long nowMs, bool timePassed)
        {
            PumpDriver driver = Driver;
            PumpStatus status = driver.Machine.Status;
            report.Nanolitres = report.UnprovenMicrolitres = 0;
            report.Restarted = report.CounterZeroed = false;
            if (timePassed)
            {
                if (_resuming)
                {
                    CorrectGuess(status);
                }

                VolumeLedger ledger = driver.Ledger;
                double bookedMl = ledger.BookedMl(nowMs), newMl = bookedMl + _unloggedMl - _reportedMl;
                newMl = newMl < -MostMlPerReport ? -MostMlPerReport : newMl < MostMlPerReport ? newMl : MostMlPerReport;
                _reportedMl += (report.Nanolitres = (int)(1e6 * newMl)) * 1e-6;
                report.CounterMicrolitres =
                    (int)(1000 * (_resuming ? _loggedCounterMl + _reportedMl : bookedMl - ledger.OffsetMl) + 0.5);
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

        private void CorrectGuess(PumpStatus status)
        {
            if (!Driver.Found && status == PumpStatus.Silent)
            {
                _unloggedMl += _ifUnheardMl;
                _ifUnheardMl = 0;
            }
            else if (Driver.Found)
            {
                // A counter that was zeroed meanwhile cannot correct the guess, only add to it. One that has lost
                // more than it still shows is taken to be such, unless an outage explains the loss.
                double foundMl = Driver.FoundMl, riseMl = foundMl - _loggedCounterMl;
                double mostFallMl = foundMl == 0 ? 0 : Real.Min(Real.Max(foundMl, _unseenMl), _mostOverbookedMl);
                bool zeroed = Driver.FoundAfterPowerCut || mostFallMl < -riseMl;

                // The last keep-alive may have gone out up to a second after the last record. And a small fall, or
                // a counter that shows less than the guess, may be a zeroed one after all, so what is taken back
                // stays unproven.
                double mostMl = Real.Max(_unloggedMl, _unseenMl);
                _unprovenMl -= zeroed ? Real.Max(_unloggedMl / TimeOutSeconds, mostMl - _unloggedMl)
                    : foundMl < mostMl ? mostMl - riseMl
                    : Real.Max(0, -riseMl);
                _unloggedMl = zeroed ? _unloggedMl + foundMl : riseMl;
                _resuming = false;
            }
        }
    }
}
