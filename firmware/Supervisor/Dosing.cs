using NanoTiva.Control;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Chooses both rates for a period: the control law's when it can be used, and a safe one when not.
    /// </summary>
    internal sealed class Dosing
    {
        public readonly Controller Controller;
        public readonly DrugChannel Propofol, Remifentanil;

        private const int FailuresBeforeAlarm = 3;
        private const double ReachedWithinBis = 5;
        private const double TooDeepBis = 10;

        private readonly Plan _plan;
        private readonly DrugMix _nominalMix;
        private int _failures;

        public Dosing(Plan plan, Controller controller)
        {
            _plan = plan;
            _nominalMix = new DrugMix(plan);
            Controller = controller;
            Propofol = new DrugChannel(controller.Propofol, plan.PeriodSeconds);
            Remifentanil = new DrugChannel(controller.Remifentanil, plan.PeriodSeconds);
        }

        /// <summary>BIS has come down to the target at least once.</summary>
        public bool Reached;

        /// <summary>How the law's last step ended. Rates that are not finite count as a failure.</summary>
        public QpStatus Status;

        /// <summary>The solver's multiply-adds in the last step; zero if it did not run.</summary>
        public int Work;

        /// <summary>At the last step a ceiling stood in the way of what the law wanted in the end.</summary>
        public bool AtCeiling;

        public bool KeepsFailing => _failures == FailuresBeforeAlarm;

        /// <summary>Runs the models over a moment.</summary>
        public void Advance(Moment moment)
        {
            int seconds = moment.Seconds;
            Propofol.Book.Open(moment.Propofol, seconds, Propofol.Rate);
            Remifentanil.Book.Open(moment.Remifentanil, seconds, Remifentanil.Rate);
            for (int second = 0; second < seconds; second++)
            {
                Propofol.Book.Advance();
                Remifentanil.Book.Advance();
                Controller.Law.Advance();
            }
        }

        /// <summary>Called each second in which the law is in charge and the signal is present.</summary>
        public void Remember(double bis)
        {
            double error = bis - Controller.TargetBis;
            Reached |= error <= ReachedWithinBis;
            if (Reached && _failures == 0)
            {
                // A level at which the patient is too deep, as after a bolus, is not one to hold blind.
                Propofol.Remember(-TooDeepBis <= error);
                Remifentanil.Remember(-TooDeepBis <= error);
            }
        }

        /// <summary>A lighter target lowers what is held without BIS. A deeper one is not pursued blind.</summary>
        public void SetTarget(double bis)
        {
            double before = HillCurve.NominalPotency(_plan, Controller.TargetBis);
            double share = Real.Min(1, HillCurve.NominalPotency(_plan, bis) / before);
            Propofol.HoldCe *= share;
            Remifentanil.HoldCe *= share;
            Controller.TargetBis = bis;
        }

        public void Follow(double bis)
        {
            DosingLaw law = Controller.Law;
            var mpc = law as TrackingMpc;
            Status = law.Step(Controller.TargetBis);
            Work = mpc == null ? 0 : mpc.Qp.Work;
            if (Status == QpStatus.Optimal && !Real.IsFinite(law.PropofolMgPerSecond + law.RemifentanilUgPerSecond))
            {
                Status = QpStatus.NotFinite;
            }

            ChooseBlindLevels();
            if (Status == QpStatus.Optimal)
            {
                _failures = 0;
                Propofol.Give(law.PropofolMgPerSecond);
                Remifentanil.Give(law.RemifentanilUgPerSecond);
            }
            else
            {
                _failures += KeepsFailing ? 0 : 1;
                bool tooDeep = bis < Controller.TargetBis - TooDeepBis;
                Propofol.Give(tooDeep ? 0 : SafeRate(Propofol));
                Remifentanil.Give(tooDeep ? 0 : SafeRate(Remifentanil));
            }

            AtCeiling = mpc == null ? Propofol.Limit == RateLimit.Ceiling : mpc.Mix.Limited;
            if (Propofol.Limit != RateLimit.None)
            {
                law.TakeOver(Propofol.SteadyRate);
            }
        }

        public void Hold()
        {
            Rest();
            Propofol.Give(Propofol.HoldRate());
            Remifentanil.Give(Remifentanil.HoldRate());
        }

        public void Halt()
        {
            Rest();
            Propofol.Give(0);
            Remifentanil.Give(0);
        }

        /// <summary>Counts a bolus given by hand, and applies the ceilings again to the rates in force.</summary>
        public void AnnounceBolus(double propofolMg, double remifentanilUg)
        {
            Controller.AnnounceBolus(propofolMg, remifentanilUg);
            Propofol.Reconsider();
            Remifentanil.Reconsider();
        }

        private void Rest()
        {
            _failures = Work = 0;
            Status = QpStatus.Optimal;
            AtCeiling = false;
            ChooseBlindLevels();
        }

        // A step or two without an answer never raises a rate. After that the level is held, with an alarm.
        private double SafeRate(DrugChannel drug) =>
            KeepsFailing ? drug.HoldRate() : Real.Min(drug.HoldRate(), drug.Rate);

        // Until the target has been reached there is no average worth holding, only the nominal patient's level.
        private void ChooseBlindLevels()
        {
            if (!Reached)
            {
                _nominalMix.Choose(
                    HillCurve.NominalPotency(_plan, Controller.TargetBis),
                    Controller.Propofol.Compensation,
                    Controller.Remifentanil.Compensation);
                Propofol.HoldCe = _nominalMix.PropofolCe;
                Remifentanil.HoldCe = _nominalMix.RemifentanilCe;
            }
        }
    }
}
