using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Books what one pump has delivered. The integral of its rates is smooth but blind, and its counter is true but
    /// coarse, so the integral is booked and moved only as far as keeps it within the counter's rounding.
    /// </summary>
    internal sealed class VolumeLedger
    {
        public readonly FlowWatch Flow = new();

        /// <summary>The counter as last read.</summary>
        public double CounterMl;

        /// <summary>The booked volume at which the counter would show zero.</summary>
        public double OffsetMl;

        /// <summary>The rate that the pump says it runs at.</summary>
        public int UlPerHour;

        /// <summary>The next reading says nothing of the flow since the last.</summary>
        public bool CounterWasZeroed = true;

        /// <summary>In all, what may have flowed beyond what is booked because the counter was zeroed.</summary>
        public double UnprovenMl;

        /// <summary>The last reading moved what was booked by more than a step.</summary>
        public bool Disagreed;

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
        private bool _garbled;

        // What the confirmed rates should have given from the last reading until _baseAtMs.
        private double _dueMl;
        private long _readAtMs = Polling.LongAgoMs;
        private bool _inMicrolitres;

        public VolumeLedger(double topMlPerHour)
        {
            _topMlPerMs = topMlPerHour / 3.6e6;
        }

        public double BookedMl(long nowMs)
        {
            long endMs = nowMs < _untilMs ? nowMs : _untilMs;
            return endMs > _baseAtMs ? _baseMl + (_mlPerMs * (endMs - _baseAtMs)) : _baseMl;
        }

        public void Start(int ulPerHour, long fromMs)
        {
            Flow.Start(fromMs);
            SetRate(ulPerHour, fromMs);
            _dueMl = 0;
        }

        public void SetRate(int ulPerHour, long fromMs)
        {
            fromMs = fromMs < _baseAtMs ? _baseAtMs : fromMs;
            _baseMl = BookedMl(fromMs);
            _dueMl += UlPerHour / 3.6e9 * (fromMs - _baseAtMs);
            _baseAtMs = fromMs;
            UlPerHour = ulPerHour;
            _mlPerMs = Flow.Share * ulPerHour / 3.6e9;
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
            _garbled = false;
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
            Doubt(atMs, false);
            if (atMs < _untilMs)
            {
                _untilMs = atMs;
            }
        }

        /// <summary>Notes a sign that the pump may no longer have been running.</summary>
        /// <param name="garbled">A reply came, but could not be read.</param>
        public void Doubt(long atMs, bool garbled)
        {
            _garbled |= garbled && atMs < _untilMs;
            if (atMs < _doubtAtMs)
            {
                _doubtAtMs = atMs;
            }
        }

        /// <summary>Takes a reading, in thousandths of its unit, that the pump made between the two times.</summary>
        /// <returns>True if the counter was zeroed, or is another pump's.</returns>
        public bool Reconcile(int reading, bool inMicrolitres, bool flowing, long earliestMs, long latestMs)
        {
            double unitMl = inMicrolitres ? 1e-6 : 1e-3;
            double counterMl = reading * unitMl;
            double stepMl = PumpNumber.Step(reading) * unitMl;
            double riseMl = counterMl - CounterMl;
            if (riseMl < 0 && !CounterWasZeroed && counterMl + WrapMl + OffsetMl < BookedMl(latestMs) + WrapToleranceMl)
            {
                OffsetMl += WrapMl;
                riseMl += WrapMl;
            }

            bool replaced = CounterWasZeroed || riseMl < 0 || inMicrolitres != _inMicrolitres
                || riseMl > (_topMlPerMs * (latestMs - _readAtMs)) + WrapToleranceMl;
            CounterMl = counterMl;
            _readAtMs = earliestMs;
            _inMicrolitres = inMicrolitres;
            CounterWasZeroed = false;
            double bookedMl = flowing ? BookedMl(earliestMs) : EndFlow(replaced, earliestMs);
            double setMlPerMs = UlPerHour / 3.6e9, dueMl = _dueMl + (setMlPerMs * (earliestMs - _baseAtMs));
            _baseMl = bookedMl;
            _baseAtMs = earliestMs;
            _dueMl = 0;
            if (replaced)
            {
                OffsetMl = bookedMl - counterMl;
                return true;
            }

            // The last reading before the wrap cannot be rounded up, so it stands for a whole step above it.
            double lowMl = counterMl + OffsetMl - (stepMl / 2);
            double widthMl = reading == PumpNumber.Max ? 1.5 * stepMl : stepMl;
            long unsureMs = latestMs - earliestMs;
            if (flowing)
            {
                Flow.Update(dueMl, riseMl, widthMl, setMlPerMs, earliestMs, unsureMs);
                _mlPerMs = Flow.Share * setMlPerMs;
            }

            double leastMl = lowMl - (_mlPerMs * unsureMs), mostMl = lowMl + widthMl;
            _baseMl = bookedMl < leastMl ? leastMl : bookedMl < mostMl ? bookedMl : mostMl;
            Disagreed = _baseMl - bookedMl > stepMl || bookedMl - _baseMl > stepMl;
            return false;
        }

        // With the counter gone, all that is known is that the flow ended between the last sign of it and the first
        // sign of trouble. Noise is no such sign, and the pump may have run on through it.
        private double EndFlow(bool counterGone, long atMs)
        {
            StoppedBy(atMs);
            double mostMl = BookedMl(atMs);
            long endedByMs = _garbled ? _untilMs : _doubtAtMs;
            double bookedMl = counterGone ? BookedMl((_seenFlowingAtMs + endedByMs) / 2) : mostMl;

            // A slip that was being allowed for may have ended since the last reading.
            double dueMl = _dueMl + (_untilMs > _baseAtMs ? UlPerHour / 3.6e9 * (_untilMs - _baseAtMs) : 0);
            UnprovenMl += counterGone ? mostMl - bookedMl + ((1 - Flow.Share) * dueMl) : 0;
            _mlPerMs = UlPerHour = 0;
            _doubtAtMs = NoDoubt;
            _garbled = false;
            return bookedMl;
        }
    }
}
