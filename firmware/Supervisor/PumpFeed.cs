using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Reports one pump to the supervisor and carries out its decision. Nothing else commands a pump.</summary>
    internal sealed class PumpFeed
    {
        public readonly PumpDriver Driver;

        // What fits a report. Any more, which no pump could have given, waits for the next.
        private const double MostMlPerReport = 2000;

        private double _reportedMl, _unloggedMl;
        private int _restarts;
        private bool _clearing;

        // After a resume, and until the pump has been read: its counter in the log, and what it could still have given.
        private bool _resuming;
        private double _loggedCounterMl, _runOnMl;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, drug.ToMlPerHour(drug.MaxRatePerSecond));
        }

        /// <summary>Books, once the counter has been read, what the pump gave after the log's last record.</summary>
        public void Resume(PumpReport logged, int microlitresPerHour)
        {
            _resuming = true;
            _loggedCounterMl = logged.CounterMicrolitres / 1000.0;
            _runOnMl = microlitresPerHour / 3.6e6 * DrugPlan.OverrunSeconds;
        }

        /// <summary>Volumes and restarts are reported only with the passing of time, never at a command.</summary>
        public void Report(PumpReport report, long nowMs, bool timePassed)
        {
            PumpDriver driver = Driver;
            PumpStatus status = driver.Status;
            if (_resuming && timePassed && status == PumpStatus.Ready)
            {
                // A counter below the log's was zeroed meanwhile, so the pump is taken to have run to its time-out.
                double rise = driver.FoundMl - _loggedCounterMl;
                _unloggedMl = rise < -0.1 - _runOnMl ? _runOnMl + driver.FoundMl : rise;
                _resuming = false;
            }

            bool used = 0 < driver.FoundMl || driver.FoundRunning;
            _clearing &= used;
            double newMl = timePassed ? driver.BookedMl(nowMs) + _unloggedMl - _reportedMl : 0;
            report.Nanolitres = (int)(1e6 * Real.Clamp(newMl, -MostMlPerReport, MostMlPerReport));
            _reportedMl += report.Nanolitres * 1e-6;
            if (timePassed)
            {
                report.CounterMicrolitres = (int)(1000 * (_resuming ? _loggedCounterMl : driver.ExpectedCounterMl(nowMs)));
            }

            report.Status = (_resuming || _clearing) && status == PumpStatus.Ready ? PumpStatus.Connecting : status;
            report.Confirmed = driver.Confirmed;
            report.FoundUsed = used && !_clearing;
            report.Restarted = timePassed && driver.Restarts != _restarts;
            _restarts = timePassed ? driver.Restarts : _restarts;
        }

        public void CarryOut(CaseSupervisor supervisor, DrugChannel drug, Command command)
        {
            if (command == Command.Acknowledge)
            {
                Driver.Release();
            }
            else if (command == Command.NewCase && supervisor.Refusal == Refusal.None)
            {
                _clearing = true;
                Driver.ClearCounter();
            }

            if (supervisor.IsDosing)
            {
                Driver.Demand(drug.MicrolitresPerHour / 1000.0);
            }
            else
            {
                Driver.Stop();
            }
        }
    }
}
