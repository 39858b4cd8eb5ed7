using System;
using System.Threading;

namespace NanoTiva.Firmware.Board
{
    /// <summary>Time from the system's tick count, which, unlike the calendar clock, nothing can set.</summary>
    internal class Clock
    {
        private long _lastTickMs, _correctionMs;

        /// <summary>It never goes back, even where the tick count wraps.</summary>
        public long NowMs()
        {
            long tickMs = TickMs();
            if (tickMs < _lastTickMs)
            {
                _correctionMs += _lastTickMs - tickMs;
            }

            _lastTickMs = tickMs;
            return tickMs + _correctionMs;
        }

        public virtual void Sleep(int ms) => Thread.Sleep(ms);

        protected virtual long TickMs() => Environment.TickCount64;
    }
}
