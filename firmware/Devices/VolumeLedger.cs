using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>What the counter showed, beside the volume that was booked.</summary>
    internal enum CounterVerdict
    {
        Agrees,
        Corrected,

        /// <summary>
        /// It was zeroed or is another pump's, so it says nothing of the flow since the last reading.
        /// </summary>
        Replaced,
    }

    /// <summary>
    /// Books what one pump has delivered. The integral of its rates is smooth but blind, and its counter is true but
    /// coarse, so the integral is booked and moved only as far as keeps it within the counter's rounding.
    /// </summary>
    internal sealed class VolumeLedger
    {
        public double CounterMl;

        /// <summary>In all, what may have flowed beyond the books because the counter was zeroed.</summary>
        public double UnprovenMl;

        private const double WrapMl = 10000;
        private const double WrapToleranceMl = 2;
        private const long NoDoubt = long.MaxValue;

        private readonly double _topMlPerMs;
        private double _baseMl;
        private long _baseAtMs = Polling.LongAgoMs;
        private double _mlPerMs;

        // The flow cannot have gone on past this time.
        private long _untilMs = Polling.LongAgoMs;
        private long _seenFlowingAtMs = Polling.LongAgoMs;
        private long _doubtAtMs = NoDoubt;

        // Booked volume less counter.
        private double _offsetMl;
        private long _readAtMs = Polling.LongAgoMs;
        private bool _inMicrolitres;
        private bool _zeroed = true;

        public VolumeLedger(double topMlPerHour)
        {
            _topMlPerMs = topMlPerHour / 3.6e6;
        }

        public double BookedMl(long nowMs)
        {
            long endMs = nowMs < _untilMs ? nowMs : _untilMs;
            return endMs > _baseAtMs ? _baseMl + (_mlPerMs * (endMs - _baseAtMs)) : _baseMl;
        }

        /// <summary>What the counter would show, unrounded, if it agreed with the books.</summary>
        public double ExpectedCounterMl(long nowMs)
        {
            return BookedMl(nowMs) - _offsetMl;
        }

        public void SetRate(int ulPerHour, long fromMs)
        {
            _baseMl = BookedMl(fromMs);
            _baseAtMs = fromMs;
            _mlPerMs = ulPerHour / 3.6e9;
            MayFlowUntil(fromMs + PumpContact.PumpTimeOutMs);
            if (_seenFlowingAtMs < fromMs)
            {
                _seenFlowingAtMs = fromMs;
            }
        }

        public void SeenFlowing(long atMs)
        {
            _seenFlowingAtMs = atMs;
            _untilMs = atMs + PumpContact.PumpTimeOutMs;
            _doubtAtMs = NoDoubt;
        }

        public void MayFlowUntil(long atMs)
        {
            if (atMs > _untilMs)
            {
                _untilMs = atMs;
            }
        }

        public void StoppedBy(long atMs)
        {
            Doubt(atMs);
            if (atMs < _untilMs)
            {
                _untilMs = atMs;
            }
        }

        /// <summary>Notes a sign that the pump may no longer have been running.</summary>
        public void Doubt(long atMs)
        {
            if (atMs < _doubtAtMs)
            {
                _doubtAtMs = atMs;
            }
        }

        public void CounterWasZeroed()
        {
            _zeroed = true;
        }

        /// <summary>Takes a reading, in thousandths of its unit, that the pump made between the two times.</summary>
        public CounterVerdict Reconcile(int reading, bool inMicrolitres, bool flowing, long earliestMs, long latestMs)
        {
            double unitMl = inMicrolitres ? 1e-6 : 1e-3;
            double counterMl = reading * unitMl;
            double stepMl = PumpNumber.Step(reading) * unitMl;
            double riseMl = counterMl - CounterMl;
            if (riseMl < 0 && !_zeroed && counterMl + WrapMl + _offsetMl < BookedMl(latestMs) + WrapToleranceMl)
            {
                _offsetMl += WrapMl;
                riseMl += WrapMl;
            }

            bool replaced = _zeroed || riseMl < 0 || inMicrolitres != _inMicrolitres
                || riseMl > (_topMlPerMs * (latestMs - _readAtMs)) + WrapToleranceMl;
            CounterMl = counterMl;
            _readAtMs = earliestMs;
            _inMicrolitres = inMicrolitres;
            _zeroed = false;
            if (!flowing)
            {
                // With the counter gone, all that is known is that the flow ended between the last sign of it and
                // the first sign of trouble.
                StoppedBy(earliestMs);
                double mostMl = BookedMl(earliestMs);
                _baseMl = replaced ? BookedMl((_seenFlowingAtMs + _doubtAtMs) / 2) : mostMl;
                UnprovenMl += mostMl - _baseMl;
                _baseAtMs = earliestMs;
                _mlPerMs = 0;
                _doubtAtMs = NoDoubt;
            }

            if (replaced)
            {
                _offsetMl = BookedMl(earliestMs) - counterMl;
                return CounterVerdict.Replaced;
            }

            // The last reading before the wrap cannot be rounded up, so it stands for a whole step above it.
            double lowMl = counterMl + _offsetMl - (stepMl / 2);
            double highMl = lowMl + (reading == PumpNumber.Max ? 1.5 * stepMl : stepMl);
            double bookedMl = BookedMl(earliestMs);
            double shiftMl = highMl - bookedMl;
            if (bookedMl <= highMl)
            {
                shiftMl = lowMl - bookedMl - (_mlPerMs * (latestMs - earliestMs));
                if (shiftMl <= 0)
                {
                    return CounterVerdict.Agrees;
                }
            }

            _baseMl += shiftMl;
            return shiftMl > stepMl || shiftMl < -stepMl ? CounterVerdict.Corrected : CounterVerdict.Agrees;
        }
    }
}
