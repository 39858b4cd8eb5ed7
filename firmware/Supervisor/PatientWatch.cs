using NanoTiva.Control;
using static NanoTiva.Firmware.Supervisor.AlarmTable;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// The alarms that watch the patient, from the first dosing until the case ends, whoever sets the rates. Their
    /// timers stand still through a gap in the signal, and an alarm that has been raised stays raised.
    /// </summary>
    internal sealed class PatientWatch
    {
        public Alarms Raised;

        private readonly AlarmTimer _high = new(Alarms.BisHigh), _low = new(Alarms.BisLow);
        private readonly AlarmTimer _offTarget = new(Alarms.OffTarget), _ceiling = new(Alarms.Ceiling);
        private readonly AlarmTimer _suppression = new(Alarms.Suppression), _emg = new(Alarms.Emg);
        private readonly AlarmTimer _demandRising = new(Alarms.DemandRising);
        private readonly AlarmTimer[] _timers;
        private readonly DemandTrend _demand = new();
        private int _inducingSeconds;

        public PatientWatch()
        {
            _timers = new[] { _high, _low, _offTarget, _ceiling, _suppression, _emg, _demandRising };
        }

        /// <param name="seconds">Since the last call. A hang counts as one, since nothing was seen in it.</param>
        public void Update(Phase phase, SignalWatch signal, Dosing dosing, int seconds)
        {
            if (phase == Phase.Ended)
            {
                Reset();
            }
            else if (phase >= Phase.Stopped && seconds > 0 && signal.IsGoodNow)
            {
                double error = signal.Bis - dosing.Controller.TargetBis;
                bool inducing = phase is Phase.Inducing or Phase.InducingBlind;
                _inducingSeconds += inducing && _inducingSeconds < InductionSeconds ? 1 : 0;
                bool light = OffTargetBis < error, deep = error < -OffTargetBis;
                bool suppressed = signal.SuppressionTenths > SuppressedTenths;

                // A noisy reading can hover about a threshold for minutes, and a damaged record can lack a value.
                Raised = _high.Tick(FarBis < error, light, mayRaise: !inducing || _inducingSeconds == InductionSeconds)
                    | _low.Tick(error < -FarBis, inDoubt: deep || suppressed)
                    | _offTarget.Tick(!inducing && (light || deep))
                    | _ceiling.Tick(dosing.AtCeiling && ShortOfTargetBis < error)
                    | _suppression.Tick(suppressed, inDoubt: signal.SuppressionTenths == SupervisorInput.NoReading)
                    | _emg.Tick(
                        !inducing && signal.EmgTenths > HighEmgTenths,
                        inDoubt: signal.EmgTenths == SupervisorInput.NoReading)
                    | _demandRising.Tick(phase == Phase.Maintaining && _demand.Tick(dosing, error));
            }
        }

        public void Serialize(StateCodec codec)
        {
            Raised = Alarms.None;
            foreach (AlarmTimer timer in _timers)
            {
                timer.Serialize(codec);
                Raised |= timer.Raised;
            }

            _demand.Serialize(codec);
            _inducingSeconds = codec.Whole(_inducingSeconds);
        }

        private void Reset()
        {
            Raised = Alarms.None;
            foreach (AlarmTimer timer in _timers)
            {
                timer.Reset();
            }
        }
    }
}
