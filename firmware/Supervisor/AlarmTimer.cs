using NanoTiva.Control;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Raises one alarm when its condition has held for its delay. A lapse shorter than
    /// <see cref="AlarmTable.ClearSeconds"/> only pauses the count, so a noisy reading cannot keep resetting it.
    /// </summary>
    internal sealed class AlarmTimer
    {
        /// <summary>The alarm if it stands, or else none.</summary>
        public Alarms Raised;

        private readonly Alarms _alarm;
        private readonly int _delaySeconds;
        private int _heldSeconds, _absentSeconds;

        public AlarmTimer(Alarms alarm)
        {
            _alarm = alarm;
            _delaySeconds = AlarmTable.DelaySecondsOf(alarm);
        }

        /// <summary>Counts one second, and returns <see cref="Raised"/>.</summary>
        /// <param name="inDoubt">The condition may hold unseen, so a count that is under way only pauses.</param>
        /// <param name="mayRaise">False while it is too early for the alarm. The count goes on meanwhile.</param>
        public Alarms Tick(bool holds, bool inDoubt = false, bool mayRaise = true)
        {
            if (holds)
            {
                _absentSeconds = 0;
                _heldSeconds += Raised == Alarms.None ? 1 : 0;
                Raised |= _heldSeconds >= _delaySeconds && mayRaise ? _alarm : 0;
            }
            else if (inDoubt && Raised == Alarms.None)
            {
                _absentSeconds = 0;
            }
            else if (_heldSeconds > 0 && ++_absentSeconds >= AlarmTable.ClearSeconds)
            {
                Reset();
            }

            return Raised;
        }

        public void Reset()
        {
            _heldSeconds = _absentSeconds = 0;
            Raised = Alarms.None;
        }

        public void Serialize(StateCodec codec)
        {
            // One number, because every number adds to the time that the journal takes to write.
            int state = codec.Whole((_heldSeconds << 8) | (_absentSeconds << 1) | (Raised == Alarms.None ? 0 : 1));
            _heldSeconds = state >> 8;
            _absentSeconds = (state & 0xFF) >> 1;
            Raised = (state & 1) == 0 ? Alarms.None : _alarm;
        }
    }
}
