using System;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// A plan's control law with its drug models, for a patient who starts with no drug. Each second, call
    /// <see cref="Observe"/> if there is a valid reading, <see cref="Step"/> if a period begins, and then
    /// <see cref="Advance"/>. Nothing allocates after construction. This is the optimiser alone: the fallback, the
    /// alarms and the hard limit at the ceilings belong to the firmware's supervisor.
    /// </summary>
    public sealed class Controller
    {
        internal readonly Plan Plan;
        internal readonly DrugModel Propofol, Remifentanil;

        // Not read-only, so that the supervisor can be tested against a law that misbehaves.
        internal DosingLaw Law;

        internal const double MostAtOnce = 1e5;

        private double _targetBis;

        /// <summary>Sets up the controller that a plan describes.</summary>
        /// <param name="plan">The patient's plan.</param>
        public Controller(Plan plan)
        {
            Plan = plan;
            Propofol = new DrugModel(plan.Propofol);
            Remifentanil = new DrugModel(plan.Remifentanil);
            Law = plan.Controller switch
            {
                ControllerKind.Pid => new RatioPid(plan),
                ControllerKind.TunedPid => new TunedPid(plan),
                ControllerKind.Tci => new EffectSiteInfusion(plan, Propofol, Remifentanil),
                ControllerKind.External => new ExternalLaw(Propofol, Remifentanil),
                ControllerKind.Paper => new TrackingMpc(plan, Propofol, Remifentanil),
                _ => new LearningMpc(plan, Propofol, Remifentanil),
            };
            _targetBis = plan.TargetBis;
        }

        /// <summary>The BIS to hold, from 30 to 80. It may be changed at any time.</summary>
        /// <exception cref="ArgumentException">The value is outside that range.</exception>
        public double TargetBis
        {
            get => _targetBis;
            set => _targetBis = Within(value, Plan.MinTargetBis, Plan.MaxTargetBis)
                ? value
                : throw new ArgumentException("The target must be a BIS from 30 to 80.");
        }

        /// <summary>The rate that the last step asked for. It is zero after a step that was not optimal.</summary>
        public double PropofolMgPerSecond { get; private set; }

        /// <summary>The rate that the last step asked for. It is zero after a step that was not optimal.</summary>
        public double RemifentanilUgPerSecond { get; private set; }

        /// <summary>The nominal model's effect-site concentration, in µg/mL.</summary>
        public double PropofolCe => Propofol.Effect;

        /// <summary>The nominal model's effect-site concentration, in ng/mL.</summary>
        public double RemifentanilCe => Remifentanil.Effect;

        /// <inheritdoc cref="DosingLaw.InCharge"/>
        internal bool InCharge
        {
            get => Law.InCharge;
            set => Law.InCharge = value;
        }

        /// <summary>The law's answer at the last step, before it was put in range.</summary>
        internal double AskedPropofol => Law.PropofolMgPerSecond;

        internal double AskedRemifentanil => Law.RemifentanilUgPerSecond;

        /// <summary>The solver's multiply-adds in the last step.</summary>
        internal int Work => Law is TrackingMpc mpc ? mpc.Qp.Work : 0;

        /// <summary>Learns from a valid reading.</summary>
        /// <param name="bis">From 0 to 100.</param>
        /// <param name="intervalSeconds">The time between the monitor's readings, from 1 to 60.</param>
        /// <exception cref="ArgumentException">A value is outside its range.</exception>
        public void Observe(double bis, int intervalSeconds)
        {
            if (!Within(bis, 0, 100) || intervalSeconds < 1 || intervalSeconds > 60)
            {
                throw new ArgumentException("A reading is a BIS from 0 to 100, and its interval from 1 to 60 s.");
            }

            ObserveUnchecked(bis, intervalSeconds);
        }

        /// <summary>Works out the rates for the period that begins now.</summary>
        public QpStatus Step()
        {
            QpStatus status = Law.Step(_targetBis);
            double propofol = Law.PropofolMgPerSecond, remifentanil = Law.RemifentanilUgPerSecond;
            if (status == QpStatus.Optimal && !Real.IsFinite(propofol + remifentanil))
            {
                status = QpStatus.NotFinite;
            }

            bool solved = status == QpStatus.Optimal;
            PropofolMgPerSecond = solved ? Real.Clamp(propofol, 0, Propofol.Plan.MaxRatePerSecond) : 0;
            RemifentanilUgPerSecond = solved ? Real.Clamp(remifentanil, 0, Remifentanil.Plan.MaxRatePerSecond) : 0;
            return status;
        }

        /// <summary>
        /// Moves one second on. A negative amount takes back drug that was counted but not delivered.
        /// </summary>
        /// <param name="propofolMg">What the pump delivered in that second, whatever was asked for.</param>
        /// <param name="remifentanilUg">What the pump delivered in that second, whatever was asked for.</param>
        /// <exception cref="ArgumentException">An amount is not finite, or is beyond any syringe.</exception>
        public void Advance(double propofolMg, double remifentanilUg)
        {
            CheckAmounts(propofolMg, remifentanilUg, -MostAtOnce);
            AdvanceUnchecked(propofolMg, remifentanilUg);
        }

        /// <summary>Counts a bolus that was given by hand just now.</summary>
        /// <param name="propofolMg">The propofol given.</param>
        /// <param name="remifentanilUg">The remifentanil given.</param>
        /// <exception cref="ArgumentException">An amount is negative, not finite, or beyond any syringe.</exception>
        public void AnnounceBolus(double propofolMg, double remifentanilUg)
        {
            CheckAmounts(propofolMg, remifentanilUg, 0);
            Propofol.AddBolus(propofolMg);
            Remifentanil.AddBolus(remifentanilUg);
        }

        /// <summary>For amounts that are known to be finite. The interpreter pays for each check.</summary>
        internal void AdvanceUnchecked(double propofolMg, double remifentanilUg)
        {
            Propofol.Advance(propofolMg);
            Remifentanil.Advance(remifentanilUg);
            Law.Advance();
        }

        /// <summary>The same for a reading that is known to be in range.</summary>
        internal void ObserveUnchecked(double bis, int intervalSeconds) =>
            Law.Observe(bis, intervalSeconds, _targetBis);

        /// <summary>Something else has set the rates for a while, and this was its last for propofol.</summary>
        internal void TakeOver(double propofolMgPerSecond) => Law.TakeOver(propofolMgPerSecond);

        /// <summary>
        /// Whether a ceiling keeps the target out of reach. The MPC knows; of another law only a cut rate tells.
        /// </summary>
        internal bool IsHeldByCeiling(bool rateWasCut) =>
            Law is TrackingMpc mpc ? mpc.Qp.SteadyStates.Limited : rateWasCut;

        /// <summary>Lists the whole state, for a controller that runs without a supervisor.</summary>
        internal void Serialize(StateCodec codec)
        {
            TargetBis = codec.Number(TargetBis);
            PropofolMgPerSecond = codec.Number(PropofolMgPerSecond);
            RemifentanilUgPerSecond = codec.Number(RemifentanilUgPerSecond);
            SerializeModels(codec);
            SerializeLaw(codec);
        }

        internal void SerializeModels(StateCodec codec)
        {
            Propofol.Serialize(codec);
            Remifentanil.Serialize(codec);
        }

        internal void SerializeLaw(StateCodec codec) => Law.Serialize(codec);

        private static bool Within(double value, double min, double max) =>
            value - value == 0 && min <= value && value <= max;

        private static void CheckAmounts(double propofolMg, double remifentanilUg, double least)
        {
            if (!Within(propofolMg, least, MostAtOnce) || !Within(remifentanilUg, least, MostAtOnce))
            {
                throw new ArgumentException("An amount of drug is outside its range, or not a number.");
            }
        }
    }
}
