using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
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

        private readonly DrugPlan _drug;
        private double _reportedMl, _unloggedMl, _unprovenMl;
        private int _restarts;
        private bool _clearing;

        // From a resume until the pump has been read.
        private bool _resuming;
        private double _loggedCounterMl, _mostOverbookedMl;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            double maxMlPerHour = drug.ToMlPerHour(drug.MaxRatePerSecond);
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, maxMlPerHour);
            _drug = drug;

            // After a reset the pump may still be running, and any other first word would renew its time-out.
            Driver.Stop();
        }

        /// <summary>
        /// Books the pump as having run on to its time-out after the log's last record. Its counter corrects that.
        /// </summary>
        public void Resume(PumpReport logged, DrugChannel drug, int secondsSince)
        {
            _resuming = true;
            _loggedCounterMl = logged.CounterMicrolitres / 1000.0;
            int seconds = secondsSince < TimeOutSeconds ? secondsSince : TimeOutSeconds;
            _unloggedMl = logged.Status == PumpStatus.Ready ? drug.MicrolitresPerHour / 3.6e6 * seconds : 0;
            _mostOverbookedMl = drug.HighestRateInDoubt * DrugPlan.OverrunSeconds / _drug.AmountPerMl + CounterStepMl;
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
            if (timePassed)
            {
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

        public void CarryOut(CaseSupervisor supervisor, DrugChannel drug, Command command)
        {
            // Quietening an alarm ends a stall that is no longer retried. Only a start overrules the stop key.
            if (command == Command.Acknowledge ? Driver.Status == PumpStatus.Stalled
                : command == Command.Start && supervisor.Refusal == Refusal.None
                    && Driver.Status == PumpStatus.Paused)
            {
                Driver.Release();
            }
            else if (command == Command.NewCase && supervisor.Refusal == Refusal.None)
            {
                _clearing = true;
                Driver.ClearCounter();
            }

            if (!supervisor.IsDosing)
            {
                Driver.Stop();
            }
            else if (drug.MustStop)
            {
                Driver.Withhold();
            }
            else
            {
                Driver.Demand(drug.MicrolitresPerHour / 1000.0);
            }
        }
    }
}
