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

        private double _reportedMl, _unloggedMl, _unprovenMl, _counterMl;
        private PumpAction _action;
        private int _restarts;
        private bool _clearing;

        // From a resume until the pump has been read.
        private bool _resuming;
        private double _loggedCounterMl, _mostOverbookedMl;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            double maxMlPerHour = drug.ToMlPerHour(drug.MaxRatePerSecond);
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, maxMlPerHour);

            // After a reset the pump may still be running, and any other first word would renew its time-out.
            Driver.Stop();
        }

        /// <summary>Takes up a stored case. A guess is booked at once, and the pump's counter corrects it.</summary>
        /// <param name="counterMicrolitres">The counter that agrees with the stored case.</param>
        /// <param name="guessMl">What the pump is taken to have given since.</param>
        /// <param name="mostOverbookedMl">How far the stored case may be ahead of the counter.</param>
        public void Resume(int counterMicrolitres, double guessMl, double mostOverbookedMl)
        {
            _resuming = true;
            _loggedCounterMl = counterMicrolitres / 1000.0;
            _unloggedMl = guessMl;
            _mostOverbookedMl = mostOverbookedMl + CounterStepMl;
        }

        /// <summary>Volumes and restarts are reported only with the passing of time, never at a command.</summary>
        public void Report(PumpReport report, long nowMs, bool timePassed)
        {
            PumpDriver driver = Driver;
            PumpStatus status = driver.Status;
            if (_resuming && timePassed && status == PumpStatus.Ready)
            {
                // A counter that was zeroed meanwhile cannot correct the estimate, only add to it.
                double riseMl = driver.FoundMl - _loggedCounterMl;
                bool zeroed = driver.FoundMl == 0 || riseMl < -_mostOverbookedMl;

                // The last keep-alive may have gone out up to a second after the last record. And a small fall may
                // be a zeroed counter after all, so what it takes back still counts against the ceiling.
                _unprovenMl -= zeroed ? _unloggedMl / TimeOutSeconds : Real.Max(0, -riseMl);
                _unloggedMl = zeroed ? _unloggedMl + driver.FoundMl : riseMl;
                _resuming = false;
            }

            bool used = 0 < driver.FoundMl || driver.FoundRunning;
            _clearing &= used;
            double newMl = timePassed ? driver.BookedMl(nowMs) + _unloggedMl - _reportedMl : 0;
            report.Nanolitres = (int)(1e6 * Real.Clamp(newMl, -MostMlPerReport, MostMlPerReport));
            _reportedMl += report.Nanolitres * 1e-6;
            report.UnprovenMicrolitres = 0;
            report.CounterZeroed = timePassed && driver.CounterMl < _counterMl;
            if (timePassed)
            {
                _counterMl = driver.CounterMl;
                double unprovenMl = driver.UnprovenMl;
                report.UnprovenMicrolitres = (int)(1000 * (unprovenMl - _unprovenMl));
                _unprovenMl = unprovenMl;
                double counterMl = _resuming ? _loggedCounterMl + _reportedMl : driver.ExpectedCounterMl(nowMs);
                report.CounterMicrolitres = (int)(1000 * counterMl + 0.5);
            }

            report.Status = (_resuming || _clearing) && status == PumpStatus.Ready ? PumpStatus.Connecting : status;
            report.Confirmed = driver.Confirmed;
            report.FoundUsed = used && !_clearing;
            report.Restarted = timePassed && driver.Restarts != _restarts;
            _restarts = timePassed ? driver.Restarts : _restarts;
        }

        /// <summary>Returns whether the order is a new stop, which should go on the wire at once.</summary>
        public bool CarryOut(PumpOrder order)
        {
            if (order.Release == PumpRelease.Counter)
            {
                _clearing = true;
                Driver.ClearCounter();
            }
            else if (order.Release != PumpRelease.None)
            {
                Driver.Release();
            }

            bool wasRunning = _action == PumpAction.Run;
            _action = order.Action;
            if (_action == PumpAction.Run)
            {
                Driver.Demand(order.MicrolitresPerHour / 1000.0);
                return false;
            }

            if (_action == PumpAction.Stop)
            {
                Driver.Stop();
            }
            else
            {
                Driver.Withhold();
            }

            return wasRunning;
        }
    }
}
