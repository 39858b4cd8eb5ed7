using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Works out the least, the likeliest and the most that one pump has delivered. It does no I/O and reads no clock.
    /// </summary>
    /// <remarks>
    /// The least is the last reading of the counter, because a pump can stop at any time and not say so. The most takes
    /// the pump to have heard every command that prolongs or raises its flow, and none that ends or lowers it. The
    /// likeliest takes it to obey its orders, and to stop at its time-out once it no longer answers. A reading closes
    /// the interval. If the counter has been zeroed instead, that part of the interval stays open for good.
    /// A dose that is ordered at the pump's own keypad lies outside the interval until the counter shows it.
    /// </remarks>
    internal sealed class DeliveryEstimator
    {
        public readonly FlowWatch Flow = new();

        /// <summary>The counter as last read.</summary>
        public double CounterMl;

        /// <summary>The likeliest volume at which the present counter showed zero.</summary>
        public double OffsetMl;

        /// <summary>By how much zeroed counters have left the most above the likeliest.</summary>
        public double LostMl;

        /// <summary>How often the counter has begun anew, or may have.</summary>
        public int Zeroings;

        /// <summary>The last reading moved the likeliest volume by more than a step of the counter.</summary>
        public bool Disagreed;

        // The longest that a command takes to reach the pump.
        private const int TravelMs = 50;

        // While all is well, the counter is read sooner than this.
        private const int OverdueMs = 3000;

        private const double WrapMl = 10000, ToleranceMl = 2, MlPerMsPerUlPerHour = 1 / 3.6e9;
        private const long NotMissed = long.MaxValue;

        // Both are in the terms of the present counter.
        private readonly VolumeRamp _likely = new(), _most = new();
        private readonly double _topMlPerMs;

        // The least volume at which the present counter showed zero; and half a step of it and of each earlier one.
        private double _leastOffsetMl, _roundingMl, _earlierRoundingMl;

        // The part of that half step that lies above the ramp of the most.
        private double _headroomMl;

        // The last reading; the last sign of life; and the first command since then that met with silence.
        private long _readAtMs = Polling.LongAgoMs, _heardAtMs = Polling.LongAgoMs, _missedAtMs = NotMissed;
        private bool _counterIsNew = true, _inMicrolitres, _replyLost, _resumed;

        // When the run-on begins, and the highest rate at which the pump may have run since.
        private long _runOnFromMs;
        private double _runOnMlPerMs;

        /// <param name="topMlPerHour">The pump's top speed. A counter that rises faster is another's.</param>
        public DeliveryEstimator(double topMlPerHour)
        {
            _topMlPerMs = topMlPerHour / 3.6e6;
        }

        public double LeastMl => _leastOffsetMl + CounterMl - _roundingMl - _earlierRoundingMl;

        public double LikeliestMl(long nowMs) => OffsetMl + _likely.At(nowMs);

        public double MostMl(long nowMs) => OffsetMl + _most.At(nowMs) + LostMl + _headroomMl + _earlierRoundingMl;

        /// <summary>The part of the gap from the likeliest to the most that a reading can still close.</summary>
        public double MarginMl(long nowMs) => _most.At(nowMs) - _likely.At(nowMs);

        /// <summary>The pump may have run while it was out of contact, and its counter is still to be read.</summary>
        public bool IsUnverified(long nowMs) =>
            _resumed || (0 < _most.MlPerMs && (_replyLost || nowMs - _readAtMs > OverdueMs));

        /// <summary>
        /// The most that the pump can give after <see cref="BeginRunOn"/> at the rates that it has been sent so far, if
        /// the commands cease within a second of that time.
        /// </summary>
        /// <param name="renewed">False if it is being sent only stops, which do not renew its time-out.</param>
        public double RunOnMl(bool renewed) => _runOnMlPerMs * (renewed ? 1000 * DrugPlan.OverrunSeconds
            : _runOnFromMs < _most.UntilMs ? _most.UntilMs - _runOnFromMs
            : 0);

        public void BeginRunOn(long nowMs)
        {
            _runOnFromMs = nowMs;
            _runOnMlPerMs = nowMs < _most.UntilMs ? _most.MlPerMs : 0;
        }

        /// <summary>
        /// Carries on from a stored case, with volumes counted from its end. The arguments are values of the counter:
        /// as last read, as the stored case reckoned it, and as it likeliest and at most is by now.
        /// </summary>
        public void Resume(double readMl, double storedMl, double likelyMl, double mostMl)
        {
            CounterMl = readMl;
            OffsetMl = _leastOffsetMl = -storedMl;
            _likely.Ml = likelyMl;
            _most.Ml = mostMl;
            _roundingMl = _headroomMl = PumpNumber.Step((int)(1000 * readMl)) / 2000.0;
            _counterIsNew = false;
            _resumed = _replyLost = true;
        }

        /// <summary>Any command but a stop renews the time-out of a pump that is still running.</summary>
        public void OnSent(long atMs)
        {
            if (atMs < _most.UntilMs)
            {
                _most.UntilMs = atMs + TravelMs + PumpContact.PumpTimeOutMs;
            }
        }

        /// <summary>A pump at rest has been told to run. The time is when the command should arrive.</summary>
        public void OnRunSent(int ulPerHour, long atMs)
        {
            Flow.Start(atMs);
            OnRateSent(ulPerHour, atMs);
            OnFlowSeen(atMs);
        }

        /// <summary>A running pump has been sent a new rate. The time is when the command should arrive.</summary>
        public void OnRateSent(int ulPerHour, long atMs)
        {
            double rate = ulPerHour * MlPerMsPerUlPerHour;
            _likely.SetRate(Flow.Share * rate, atMs);
            Flow.Due.SetRate(Real.Min(rate, Flow.Due.MlPerMs), atMs);
            _most.SetRate(_most.MlPerMs, atMs);
            _runOnMlPerMs = Real.Max(_runOnMlPerMs, rate);
            if (_most.MlPerMs < rate)
            {
                _most.Restart(_most.Ml + ((rate - _most.MlPerMs) * TravelMs), rate, atMs);
            }
        }

        /// <summary>The pump has said at what rate it runs. It has likeliest done so since the last order.</summary>
        public void OnRateRead(int ulPerHour, long atMs)
        {
            double rate = ulPerHour * MlPerMsPerUlPerHour;
            _likely.MlPerMs = Flow.Share * rate;
            _most.MlPerMs = Real.Max(_most.MlPerMs, rate);
            _most.SetRate(rate, atMs);
            _runOnMlPerMs = Real.Max(_runOnMlPerMs, rate);
            Flow.Due.SetRate(rate, atMs);
        }

        /// <summary>The pump was infusing when it answered the command that was sent at this time.</summary>
        public void OnFlowSeen(long sentAtMs)
        {
            _heardAtMs = sentAtMs;
            _missedAtMs = NotMissed;
            _most.UntilMs = (_likely.UntilMs = sentAtMs + PumpContact.PumpTimeOutMs) + TravelMs;
        }

        /// <param name="garbled">Bytes came back, so the pump has power and has probably heard the command.</param>
        public void OnReplyLost(long sentAtMs, bool garbled)
        {
            _replyLost = true;
            if (garbled && sentAtMs < _likely.UntilMs)
            {
                _heardAtMs = sentAtMs;
                _missedAtMs = NotMissed;
                _likely.UntilMs = _most.UntilMs - TravelMs;
            }
            else if (sentAtMs < _missedAtMs)
            {
                _missedAtMs = sentAtMs;
            }
        }

        /// <summary>The pump had stopped by this time.</summary>
        /// <param name="powerCut">It has lost power, which zeroes its counter.</param>
        public void OnStopped(long atMs, bool powerCut)
        {
            // The travel time counts as volume, since a command sent within it must not seem to renew the time-out.
            _most.Ml += _most.At(atMs + TravelMs) - _most.At(atMs);
            _most.EndBy(atMs);
            _likely.EndBy(atMs);
            _counterIsNew |= powerCut;
        }

        /// <summary>Takes a reading, in thousandths of its unit, that the pump made between the two times.</summary>
        /// <returns>True if the counter has been zeroed, or is another pump's.</returns>
        public bool OnCounter(int reading, bool inMicrolitres, bool moving, long earliestMs, long latestMs)
        {
            double unitMl = inMicrolitres ? 1e-6 : 1e-3;
            double counterMl = reading * unitMl, stepMl = PumpNumber.Step(reading) * unitMl;
            if (counterMl < CounterMl && !_counterIsNew && counterMl + WrapMl < _most.At(latestMs) + ToleranceMl)
            {
                MoveZero(WrapMl, WrapMl);
            }

            if (!moving)
            {
                OnStopped(earliestMs, false);
            }

            double riseMl = counterMl - CounterMl;
            bool replaced = _counterIsNew || riseMl < -stepMl / 2 || inMicrolitres != _inMicrolitres
                || riseMl > (_topMlPerMs * (latestMs - _readAtMs)) + ToleranceMl;

            // The last reading before the wrap cannot be rounded up, so it stands for a whole step above it.
            double aboveMl = reading == PumpNumber.Max ? stepMl : stepMl / 2;
            double likelyMl = counterMl;
            if (replaced)
            {
                BeginCounter(counterMl, moving, earliestMs, latestMs);
                _earlierRoundingMl += _roundingMl + aboveMl;
                Flow.Due.Restart(0, Flow.Due.MlPerMs, earliestMs);
            }
            else
            {
                if (moving)
                {
                    Flow.Update(riseMl, (stepMl / 2) + aboveMl, earliestMs, latestMs - earliestMs);
                }

                // The sum of the rates is smooth and the counter is coarse, so the sum moves only as far as it must.
                double summedMl = _likely.At(earliestMs);
                double lateMl = moving ? Flow.Share * Flow.Due.MlPerMs * (latestMs - earliestMs) : 0;
                likelyMl = Real.Min(Real.Max(summedMl, counterMl - (stepMl / 2) - lateMl), counterMl + aboveMl);
                Disagreed = likelyMl - summedMl > stepMl || summedMl - likelyMl > stepMl;

                // A counter that never moved looks like one that was zeroed, if the alarm was the lost reply.
                if (reading == 0 && !moving && _replyLost && likelyMl < _most.At(latestMs))
                {
                    LostMl += _most.At(latestMs) - likelyMl;
                    Zeroings++;
                }
            }

            _likely.Restart(likelyMl, Flow.Share * Flow.Due.MlPerMs, earliestMs);
            _most.Restart(Real.Max(likelyMl, counterMl), moving ? _most.MlPerMs : 0, earliestMs);
            CounterMl = counterMl;
            _roundingMl = aboveMl;
            _headroomMl = counterMl + aboveMl - _most.Ml;
            _readAtMs = earliestMs;
            _inMicrolitres = inMicrolitres;
            _counterIsNew = _replyLost = _resumed = false;
            return replaced;
        }

        // With the old counter gone, the flow likeliest ended halfway between the last sign of life and the first sign
        // of trouble. What a new counter shows after a resume may have been given while nothing was being recorded.
        private void BeginCounter(double counterMl, bool moving, long earliestMs, long latestMs)
        {
            long troubleMs = _missedAtMs < _likely.UntilMs ? _missedAtMs : _likely.UntilMs;
            double likelyMl = _likely.At(moving ? earliestMs : (_heardAtMs + troubleMs) / 2);
            LostMl += _most.At(latestMs) - likelyMl;
            MoveZero(likelyMl - (_resumed ? 0 : counterMl), CounterMl - counterMl);
            Zeroings++;
        }

        private void MoveZero(double likelyMl, double leastMl)
        {
            OffsetMl += likelyMl;
            _likely.Ml -= likelyMl;
            _most.Ml -= likelyMl;
            _leastOffsetMl += leastMl;
            CounterMl -= leastMl;
        }
    }
}
