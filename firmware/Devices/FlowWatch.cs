namespace NanoTiva.Firmware.Devices
{
    /// <summary>Judges, from the counter, whether a pump that says it is infusing keeps up with its rate.</summary>
    /// <remarks>
    /// It keeps the largest shortfall of the counter over any stretch that ends now (a cumulative sum). Rounding can
    /// explain one step of that, so anything more is found at the first reading that shows it.
    /// </remarks>
    internal sealed class FlowWatch
    {
        public FlowEvidence Evidence;

        /// <summary>How much of its rate to book. During a slip it is the most that the last reading allows.</summary>
        public double Share = 1;

        // The pump's clock and ours may differ a little.
        private const double SoundShare = 0.97;

        // A blocked plunger stands for a moment before the pump calls it a stall.
        private const int GraceMs = 500;

        // A blocked plunger may also move a little first, and a slow one may not move the counter at all.
        private const int SoundIfCountingMs = 1500, SoundMs = 10000;

        private long _startedAtMs;
        private bool _counted;
        private double _shortMl, _stretchMl, _allowedMl, _lastErrorMl;

        // After a slip: the flow that must pass without another, in allowances.
        private double _proof;

        public void Start(long atMs)
        {
            _startedAtMs = atMs;
            _counted = false;
            _shortMl = _stretchMl = _allowedMl = _lastErrorMl = _proof = 0;
            Evidence = FlowEvidence.None;
            Share = 1;
        }

        /// <summary>Takes what was due and what was counted since the last reading.</summary>
        public void Update(double dueMl, double riseMl, double stepMl, double mlPerMs, long atMs, long unsureMs)
        {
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

            _shortMl += (SoundShare * dueMl) - riseMl;
            _stretchMl += dueMl;
            _counted |= riseMl > 0;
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
            Evidence = _proof > 0 ? FlowEvidence.Behind
                : atMs - _startedAtMs < (_counted ? SoundIfCountingMs : SoundMs) ? FlowEvidence.None
                : FlowEvidence.Sound;
        }
    }
}
