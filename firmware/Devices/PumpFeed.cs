using NanoTiva.Plans;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Reports one pump to the supervisor and carries out its decision. Nothing else commands a pump.
    /// </summary>
    internal sealed class PumpFeed
    {
        public readonly PumpDriver Driver;

        // What fits a report. Any more, which no pump could have given, waits for the next.
        private const double MostMlPerReport = 2000;

        private double _reportedMl;
        private PumpAction _action;
        private int _ulPerHour, _restarts, _zeroings, _reportedExcessUl;

        // From the order to clear the counter until it is clear; and from a resume until the counter has been reported.
        private bool _clearing, _resuming;

        public PumpFeed(PumpLine line, DrugPlan drug)
        {
            Driver = new PumpDriver(line, drug.PumpAddress, drug.BoreMm, drug.ToMlPerHour(drug.MaxRatePerSecond));
        }

        /// <summary>Takes up a stored case. The flow since is estimated at once, and the counter corrects it.</summary>
        /// <param name="last">The last report that the stored case has taken in.</param>
        /// <param name="likelyMl">What the pump has likeliest given beyond that report's likeliest volume.</param>
        /// <param name="mostMl">The most that it can have given beyond that report's most.</param>
        public void Resume(PumpReport last, double likelyMl, double mostMl)
        {
            double storedMl = last.CounterMicrolitres * 1e-3;
            Driver.Delivery.Resume(
                last.ReadMicrolitres * 1e-3,
                storedMl,
                storedMl + likelyMl,
                storedMl + (last.MarginMicrolitres * 1e-3) + mostMl);
            _reportedExcessUl = last.Unverified ? last.MarginMicrolitres : 0;
            _resuming = true;
        }

        /// <summary>Volumes and restarts are reported only with the passing of time, never at a command.</summary>
        public void Report(PumpReport report, long nowMs, bool timePassed)
        {
            PumpDriver driver = Driver;
            PumpStatus status = driver.Machine.Status;
            report.Nanolitres = report.ExcessMicrolitres = 0;
            report.Restarted = report.CounterZeroed = false;
            if (timePassed)
            {
                ReportVolumes(report, nowMs);
                report.Restarted = driver.Restarts != _restarts;
                _restarts = driver.Restarts;
                _resuming &= !driver.Found;
            }

            report.RunOnMicrolitres = (int)(1000 * driver.Delivery.RunOnMl(renewed: status != PumpStatus.Silent));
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

        // While the counter is read regularly the margin is no more than its rounding, which the ceilings allow for.
        private void ReportVolumes(PumpReport report, long nowMs)
        {
            DeliveryEstimator delivery = Driver.Delivery;
            double likelyMl = delivery.LikeliestMl(nowMs), newMl = likelyMl - _reportedMl;
            newMl = newMl < -MostMlPerReport ? -MostMlPerReport : newMl < MostMlPerReport ? newMl : MostMlPerReport;
            _reportedMl += (report.Nanolitres = (int)(1e6 * newMl)) * 1e-6;
            report.ReadMicrolitres = (int)((1000 * delivery.CounterMl) + 0.5);
            report.CounterMicrolitres = (int)((1000 * (likelyMl - delivery.OffsetMl)) + 0.5);
            report.MarginMicrolitres = (int)(1000 * delivery.MarginMl(nowMs));
            report.Unverified = delivery.IsUnverified(nowMs);
            int excessUl = (int)(1000 * delivery.LostMl) + (report.Unverified ? report.MarginMicrolitres : 0);
            report.ExcessMicrolitres = excessUl - _reportedExcessUl;
            _reportedExcessUl = excessUl;
            report.CounterZeroed = delivery.Zeroings != _zeroings;
            _zeroings = delivery.Zeroings;
            delivery.BeginRunOn(nowMs);
        }
    }
}
