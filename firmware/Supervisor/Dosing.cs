using NanoTiva.Control;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Chooses what to ask of the <see cref="DoseLimits"/> for a period: the control law's rates when it can be used,
    /// and the holding rates when not.
    /// </summary>
    internal sealed class Dosing
    {
        public readonly Controller Controller;
        public readonly DoseLimits Propofol, Remifentanil;
        public readonly HeldLevel PropofolLevel, RemifentanilLevel;
        public readonly DoseAccount PropofolDoses, RemifentanilDoses;

        private const int FailuresBeforeAlarm = 3;
        private const double NearTargetBis = 10;

        private readonly Plan _plan;
        private readonly SteadyStates _nominal;
        private int _targetThousandths, _failures;

        public Dosing(Plan plan, Controller controller)
        {
            _plan = plan;
            _nominal = new SteadyStates(plan);
            Controller = controller;
            DrugModel propofol = controller.Propofol, remifentanil = controller.Remifentanil;
            int period = plan.PeriodSeconds;
            PropofolDoses = new DoseAccount(propofol);
            RemifentanilDoses = new DoseAccount(remifentanil);
            PropofolLevel = new HeldLevel(propofol, PropofolDoses.Stale, period);
            RemifentanilLevel = new HeldLevel(remifentanil, RemifentanilDoses.Stale, period);
            Propofol = new DoseLimits(propofol, PropofolDoses.Excess, PropofolLevel, period);
            Remifentanil = new DoseLimits(remifentanil, RemifentanilDoses.Excess, RemifentanilLevel, period);
            SetTarget(0);
        }

        /// <summary>How the law's last step ended. Rates that are not finite count as a failure.</summary>
        public QpStatus Status;

        /// <summary>The law's answer at the last step, before any limit; zero if it gave none.</summary>
        public double AskedPropofol, AskedRemifentanil;

        /// <summary>The solver's multiply-adds in the last step; zero if it did not run.</summary>
        public int Work;

        /// <summary>At the last step a ceiling stood in the way of what the law wanted in the end.</summary>
        public bool AtCeiling;

        public bool KeepsFailing => _failures == FailuresBeforeAlarm;

        /// <summary>Runs the models over the seconds that an input covers.</summary>
        public void Advance(SupervisorInput input)
        {
            // A restart counts as a second however short it was. If the models ran through that second, a few quick
            // restarts would put them ahead of the clock, and show drug as gone too soon.
            int seconds = input.Command == Command.Resume && input.Seconds == 1 ? 0 : input.Seconds;
            DoseAccount propofol = PropofolDoses, remifentanil = RemifentanilDoses;
            propofol.Take(input.Propofol, seconds);
            remifentanil.Take(input.Remifentanil, seconds);
            for (; seconds > 0; seconds--)
            {
                Controller.AdvanceUnchecked(propofol.NextSecond(), remifentanil.NextSecond());
            }
        }

        /// <param name="thousandths">Of a BIS, or zero for the plan's own target.</param>
        public void SetTarget(int thousandths)
        {
            _targetThousandths = thousandths;
            Controller.TargetBis = thousandths == 0 ? _plan.TargetBis : thousandths / 1000.0;
            PropofolLevel.TargetPotency = RemifentanilLevel.TargetPotency =
                HillCurve.NominalPotency(_plan, Controller.TargetBis);
        }

        /// <summary>Counts a bolus given by hand, and applies the ceilings again to the rates in force.</summary>
        public void AnnounceBolus(double propofolMg, double remifentanilUg)
        {
            Controller.AnnounceBolus(propofolMg, remifentanilUg);
            Propofol.AfterBolus();
            Remifentanil.AfterBolus();
            PropofolLevel.AfterBolus();
            RemifentanilLevel.AfterBolus();
        }

        /// <param name="bis">The last valid reading.</param>
        /// <param name="fresh">It is recent enough to learn from.</param>
        /// <param name="induced">BIS has come down to the target.</param>
        /// <param name="suppressed">The EEG is suppressed, so propofol's level must not be raised.</param>
        public void Follow(double bis, bool fresh, bool induced, bool suppressed = false)
        {
            double error = bis - Controller.TargetBis;
            UpdateHeldLevels(fresh && -NearTargetBis <= error && error <= NearTargetBis, induced, _failures == 0);
            Ask();
            if (Status == QpStatus.Optimal)
            {
                _failures = 0;
                Propofol.Apply(AskedPropofol);
                Remifentanil.Apply(AskedRemifentanil);
            }
            else
            {
                _failures += KeepsFailing ? 0 : 1;
                Propofol.Apply(error < -NearTargetBis ? 0 : RateWithoutAnswer(Propofol, PropofolLevel));
                Remifentanil.Apply(error < -NearTargetBis ? 0 : RateWithoutAnswer(Remifentanil, RemifentanilLevel));
            }

            if (suppressed)
            {
                Propofol.KeepLevelFromRising();
            }

            AtCeiling = Controller.IsHeldByCeiling(Propofol.Limit == RateLimit.Ceiling);
            if (Propofol.Limit != RateLimit.None)
            {
                HandBack();
            }
        }

        /// <summary>Tells the law that the rates have not been its own, and where to carry on from.</summary>
        public void HandBack() => Controller.TakeOver(PropofolLevel.SteadyRate);

        /// <summary>A period without BIS.</summary>
        public void Hold(bool suppressed)
        {
            StandBy();
            Propofol.Apply(PropofolLevel.HoldingRate());
            Remifentanil.Apply(RemifentanilLevel.HoldingRate());
            if (suppressed)
            {
                Propofol.KeepLevelFromRising();
            }
        }

        /// <summary>A period in which the law is not in charge. It leaves both rates at zero.</summary>
        public void StandBy()
        {
            Halt();
            UpdateHeldLevels(false, false, false);
            if (_plan.Controller == ControllerKind.External)
            {
                // A program hears of every period, though its answer is not used.
                Ask();
            }
        }

        public void Halt()
        {
            _failures = Work = 0;
            AskedPropofol = AskedRemifentanil = 0;
            Status = QpStatus.Optimal;
            AtCeiling = false;
            Propofol.Apply(0);
            Remifentanil.Apply(0);
        }

        /// <summary>The target and the models.</summary>
        public void SerializeHistory(StateCodec codec)
        {
            SetTarget(codec.Whole(_targetThousandths));
            Controller.SerializeModels(codec);
        }

        public void SerializeRest(StateCodec codec)
        {
            _failures = codec.Whole(_failures);
            AtCeiling = codec.Flag(AtCeiling);
            Propofol.Serialize(codec);
            Remifentanil.Serialize(codec);
            PropofolLevel.Serialize(codec);
            RemifentanilLevel.Serialize(codec);
            PropofolDoses.Serialize(codec);
            RemifentanilDoses.Serialize(codec);
        }

        private void Ask()
        {
            Status = Controller.Step();
            Work = Controller.Work;
            AskedPropofol = Status == QpStatus.Optimal ? Controller.AskedPropofol : 0;
            AskedRemifentanil = Status == QpStatus.Optimal ? Controller.AskedRemifentanil : 0;
        }

        // A step or two without an answer never raises a rate. After that the level is held, with an alarm.
        private double RateWithoutAnswer(DoseLimits drug, HeldLevel level) =>
            KeepsFailing ? level.HoldingRate() : Real.Min(level.HoldingRate(), drug.Rate);

        private void UpdateHeldLevels(bool nearTarget, bool induced, bool lawAnswers)
        {
            bool onTarget = nearTarget && lawAnswers && Propofol.IsRecovered && Remifentanil.IsRecovered;
            if (!PropofolLevel.HasLearnt)
            {
                bool lawIsContent = lawAnswers && Propofol.LawHasSettled && Remifentanil.LawHasSettled;
                AssumeLevels((onTarget && induced) || lawIsContent);
            }

            PropofolLevel.Learn(onTarget);
            RemifentanilLevel.Learn(onTarget);
        }

        // Before BIS has settled, all that can be known is that the present mix is enough. It may be far too much, so
        // it is taken no stronger than the nominal patient needs.
        private void AssumeLevels(bool presentIsEnough)
        {
            DrugModel propofol = Controller.Propofol, remifentanil = Controller.Remifentanil;
            double nominal = PropofolLevel.TargetPotency;
            double present = propofol.Effect / _plan.Propofol.C50 + remifentanil.Effect / _plan.Remifentanil.C50;
            double share = nominal < present ? nominal / present : 1;
            _nominal.Set(nominal, -propofol.Compensation, -remifentanil.Compensation);
            PropofolLevel.Assume(
                presentIsEnough ? share * propofol.Effect : _nominal.PreferredPropofolCe, presentIsEnough);
            RemifentanilLevel.Assume(
                presentIsEnough ? share * remifentanil.Effect : _nominal.PreferredRemifentanilCe, presentIsEnough);
        }
    }
}
