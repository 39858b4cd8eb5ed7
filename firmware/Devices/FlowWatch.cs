namespace NanoTiva.Firmware.Devices
{
    /// <summary>Judges, from the counter, whether a pump that says it is infusing keeps up with its rate.</summary>
    /// <remarks>
    /// It keeps the largest shortfall of the counter over any stretch that ends now (a cumulative sum). Rounding can
    /// explain one step of that, so anything more is found at the first reading that shows it.
    /// </remarks>
    internal sealed class FlowWatch
    {
        /// <summary>What the rates that the pump has confirmed should have given since the last reading.</summary>
        public readonly VolumeRamp Due = new() { UntilMs = long.MaxValue };

        public FlowEvidence Evidence;

        /// <summary>The share of its rate that it gives. In a slip, the most that the last reading allows.</summary>
        public double Share = 1;

        // The pump's clock and ours may differ a little.
        private const double LeastShare = 0.97;

        // A blocked plunger stands for a moment before the pump calls it a stall.
        private const int GraceMs = 500;

        // A blocked line is springy, and takes a little more after each stall. So it must take this much to be clear.
        private const double ClearMl = 0.1;
        private const int ClearMs = 1500;

        // A pump that idles at its slowest would need hours for that, and is given ten seconds instead.
        private const double IdleMlPerMs = 0.1 / 3.6e6;
        private const int IdleClearMs = 10000;

        private long _startedAtMs;

        // It has run without a stall for long enough, if only by slipping.
        private bool _lineIsClear;
        private double _dueSinceStartMl, _countedSinceStartMl;
        private double _shortMl, _stretchMl, _allowedMl, _lastErrorMl;

        // After a slip: the flow that must pass without another, in allowances.
        private double _proof;

        public void Start(long atMs)
        {
            _startedAtMs = atMs;
            _lineIsClear = false;
            _dueSinceStartMl = _countedSinceStartMl = 0;
            Due.Restart(0, 0, atMs);
            _shortMl = _stretchMl = _allowedMl = _lastErrorMl = _proof = 0;
            Evidence = FlowEvidence.None;
            Share = 1;
        }

        /// <summary>Takes what was counted since the last reading.</summary>
        public void Update(double riseMl, double stepMl, long atMs, long unsureMs)
        {
            double dueMl = Due.At(atMs), mlPerMs = Due.MlPerMs;
            Due.Restart(0, mlPerMs, atMs);

            // A stretch from the last reading takes over once it has less to spare, as when the rate has fallen.
            double errorMl = stepMl + (mlPerMs * unsureMs);
            double freshMl = (errorMl < _lastErrorMl ? _lastErrorMl : errorMl) + (mlPerMs * GraceMs);
            _lastErrorMl = errorMl;
            _allowedMl = _allowedMl < freshMl ? freshMl : _allowedMl;
            if (freshMl <= _allowedMl - _shortMl)
            {
                _shortMl = _stretchMl = 0;
                _allowedMl = freshMl;
            }

            _shortMl += (LeastShare * dueMl) - riseMl;
            _stretchMl += dueMl;
            _dueSinceStartMl += dueMl;
            _countedSinceStartMl += riseMl;
            if (_shortMl > _allowedMl)
            {
                // A slight slip is slow to show, so it is given as much longer to show again.
                _proof = 2 + (2 * _stretchMl / _allowedMl);
                _shortMl = 0;
            }
            else if (_proof > 0)
            {
                _proof -= dueMl / _allowedMl;
            }

            Share = _proof > 0 && riseMl + stepMl < dueMl ? (riseMl + stepMl) / dueMl : 1;
            _lineIsClear |= _proof > 0 || (ClearMl <= _dueSinceStartMl && ClearMl <= _countedSinceStartMl
                ? atMs - _startedAtMs >= ClearMs
                : mlPerMs < IdleMlPerMs && atMs - _startedAtMs >= IdleClearMs);
            Evidence = _proof > 0 ? FlowEvidence.Behind : _lineIsClear ? FlowEvidence.KeepingUp : FlowEvidence.None;
        }
    }
}
