using NanoTiva.Firmware.Supervisor;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>What happens in the self-test's twenty minutes, and whether the firmware answered it.</summary>
    internal sealed class Script
    {
        public const int StartSecond = 10;
        public const int EndSecond = StartSecond + 1200;

        public readonly StandInMonitor Monitor = new();
        public readonly StandInPump Propofol, Remifentanil;
        public readonly MemoryPort Operator = new(115200);

        private const int OverdoseSecond = 370, OverdoseAnswerSeconds = 90;
        private const int GarbledFromSecond = 730, GarbledToSecond = 790, GarbledEverySeconds = 7;
        private const int SensorOffSecond = 850, SensorOnSecond = 880;
        private const int BlockedSecond = 970, UnblockedSecond = 990;
        private const int StopSecond = EndSecond - 3;
        private const double OverdoseMgPerKg = 1.5;
        private const double NearBis = 10;

        // Of the top rate. A pump that is asked for nothing creeps on at its slowest for a while.
        private const double NextToNothing = 1e-4;

        private readonly byte[] _start = { (byte)'s', (byte)'t', (byte)'a', (byte)'r', (byte)'t', (byte)'\n' };
        private readonly byte[] _stop = { (byte)'s', (byte)'t', (byte)'o', (byte)'p', (byte)'\n' };
        private readonly Plan _plan;
        private readonly StandInPatient _patient;
        private bool _induced, _tooDeep, _heldBack, _fellBack, _stallAlarm, _recovered, _stopped;

        public Script(Plan plan)
        {
            _plan = plan;
            _patient = new StandInPatient(plan);
            Propofol = new StandInPump(plan.Propofol);
            Remifentanil = new StandInPump(plan.Remifentanil);
        }

        /// <summary>Once it has been played: the first thing that went wrong, or null.</summary>
        public string Failure =>
            !_induced ? "induction did not bring BIS to the target"
            : !_tooDeep ? "the overdose did not take BIS below the target"
            : !_heldBack ? "propofol was not cut back after the overdose"
            : !_fellBack ? "the loss of the signal did not lead to fallback and an alarm"
            : !_stallAlarm ? "the blocked pump raised no alarm"
            : !_recovered ? "control did not return after the faults"
            : !_stopped ? "the pumps did not stop at the operator's command"
            : null;

        /// <summary>Call at the start of each second, with the pumps advanced to it.</summary>
        public void Play(int second, long nowMs, ControlLoop firmware)
        {
            _patient.Advance(Propofol.CounterMl, Remifentanil.CounterMl);
            Watch(second, firmware.Mode, firmware.Alarms);
            if (second is StartSecond or StopSecond)
            {
                // Typed so as to have arrived by now, which puts one control step in each timed period.
                byte[] line = second == StartSecond ? _start : _stop;
                Operator.Send(line, line.Length, nowMs - 1);
            }

            if (second == OverdoseSecond)
            {
                _patient.GiveBolus(OverdoseMgPerKg * _plan.WeightKg);
            }

            Remifentanil.GarbleNext |=
                second is >= GarbledFromSecond and < GarbledToSecond && second % GarbledEverySeconds == 0;
            Propofol.Blocked = second is >= BlockedSecond and < UnblockedSecond;
            Propofol.Strain();
            Monitor.SensorOff = second is >= SensorOffSecond and < SensorOnSecond;
            Monitor.Show(_patient.NoisyBis, nowMs);
            Operator.WrittenCount = 0;
        }

        private void Watch(int second, Mode mode, Alarms alarms)
        {
            double error = _patient.Bis - _plan.TargetBis;
            bool inControl = mode == Mode.Automatic && alarms == Alarms.None && Real.Abs(error) < NearBis;
            if (second is > OverdoseSecond and <= OverdoseSecond + OverdoseAnswerSeconds)
            {
                _tooDeep |= error < -NearBis;
                _heldBack |= _patient.PropofolMg < NextToNothing * _plan.Propofol.MaxRatePerSecond;
            }

            _induced |= second == OverdoseSecond && inControl;
            _fellBack |= Monitor.SensorOff && mode == Mode.Fallback && (alarms & Alarms.SignalLost) != 0;
            _stallAlarm |= Propofol.Blocked && (alarms & Alarms.PropofolStalled) != 0;
            _recovered |= second == StopSecond && inControl;
            _stopped = mode == Mode.Stopped && _patient.PropofolMg == 0 && _patient.RemifentanilUg == 0;
        }
    }
}
