using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>MPC for tracking, in the paper's form or in the form for use.</summary>
    internal sealed class TrackingMpc : DosingLaw
    {
        public readonly TrackingQp Qp;
        public readonly DrugMix Mix;

        /// <summary>Null under the paper's controller, which trusts the nominal model.</summary>
        public readonly ResponseEstimator Estimator;

        private readonly Plan _plan;
        private readonly DrugModel _propofol, _remifentanil;

        // Remifentanil's reference, which lags its preferred level. It is negative before the first step.
        private double _remifentanilCe = -1;

        public TrackingMpc(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _propofol = propofol;
            _remifentanil = remifentanil;
            Qp = new TrackingQp(plan);
            if (plan.Controller == ControllerKind.Paper)
            {
                Mix = new DrugMix(plan, plan.Propofol.C50, plan.Remifentanil.C50);
                return;
            }

            Estimator = new ResponseEstimator(plan, propofol, remifentanil);
            Mix = new DrugMix(plan, Estimator.Propofol.StartC50, Estimator.Remifentanil.StartC50);
        }

        /// <summary>v₀, v_a and the level x_a at the last optimum.</summary>
        public double PropofolMove, PropofolSteadyInput, PropofolSteadyLevel;

        /// <summary>The same for remifentanil.</summary>
        public double RemifentanilMove, RemifentanilSteadyInput, RemifentanilSteadyLevel;

        public override void Advance() => Estimator?.Advance();

        public override void Observe(double bis, int seconds, double targetBis)
        {
            if (InCharge)
            {
                Estimator?.Observe(bis, seconds);
            }
        }

        public override void Serialize(StateCodec codec)
        {
            _remifentanilCe = codec.Number(_remifentanilCe);
            PropofolMgPerSecond = codec.Number(PropofolMgPerSecond);
            RemifentanilUgPerSecond = codec.Number(RemifentanilUgPerSecond);
            Estimator?.Serialize(codec);
        }

        public override QpStatus Step(double targetBis) =>
            Estimator == null ? StepAsPublished(targetBis) : StepForUse(targetBis);

        // The paper adds m = D·xˢ to the QP's input, which puts a floor under that input.
        private QpStatus StepAsPublished(double targetBis)
        {
            Mix.Choose(HillCurve.NominalPotency(_plan, targetBis), 0, 0);
            Pose(0, _propofol.Plasma, _propofol.Effect, Mix.PropofolCe / Qp.Propofol.SteadyGain);
            Pose(1, _remifentanil.Plasma, _remifentanil.Effect, Mix.RemifentanilCe / Qp.Remifentanil.SteadyGain);
            return Solve(0, 0);
        }

        // Here m is frozen and moved into the state, so that the QP's input is the pump's rate and may be zero.
        private QpStatus StepForUse(double targetBis)
        {
            Estimator.Learn();
            double mp = _propofol.Compensation, mr = _remifentanil.Compensation;
            double potency = Estimator.PotencyFor(targetBis), share = Estimator.OpeningShare();
            Mix.Choose(potency, mp, mr, share);
            double period = _plan.PeriodSeconds;
            double followed = _remifentanilCe < 0 ? 1 : period / (period + _plan.Estimator.RemifentanilLagSeconds);
            _remifentanilCe += followed * (Mix.RemifentanilCe - _remifentanilCe);
            Mix.Complete(share * potency, _remifentanilCe);
            Mix.AllowFor(_propofol.Effect);
            PoseShifted(0, _propofol, Qp.Propofol, mp, Mix.PropofolCe);
            PoseShifted(1, _remifentanil, Qp.Remifentanil, mr, Mix.RemifentanilCe);
            return Solve(mp, mr);
        }

        private QpStatus Solve(double frozenP, double frozenR)
        {
            QpStatus status = Qp.Solve();
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            PropofolMove = Qp.Propofol.FirstMove;
            PropofolSteadyInput = Qp.Propofol.SteadyInput;
            PropofolSteadyLevel = Qp.Propofol.SteadyGain * (PropofolSteadyInput - frozenP);
            PropofolMgPerSecond = Calm(PropofolMgPerSecond, PropofolMove + (_propofol.Compensation - frozenP));
            RemifentanilMove = Qp.Remifentanil.FirstMove;
            RemifentanilSteadyInput = Qp.Remifentanil.SteadyInput;
            RemifentanilSteadyLevel = Qp.Remifentanil.SteadyGain * (RemifentanilSteadyInput - frozenR);

            // The steady input keeps a little above its bound, so the QP alone never quite gives none.
            RemifentanilUgPerSecond = _plan.IsPropofolAlone
                ? 0
                : Calm(RemifentanilUgPerSecond, RemifentanilMove + (_remifentanil.Compensation - frozenR));
            return status;
        }

        // A small change does nothing for the patient, and costs the pump a command. The next steps make up for it.
        private double Calm(double last, double rate) =>
            Real.Abs(rate - last) < _plan.Estimator.KeptRateShare * last ? last : rate;

        // Writes one drug's fast state and reference, both shifted by the equilibrium of the frozen −m.
        // The plan was proved feasible between no drug and the highest level that the pump can hold. A state below
        // that range is raised, which errs towards less drug. One above is lowered with its reference.
        private void PoseShifted(int drug, DrugModel model, TrackingRows rows, double frozen, double wantedCe)
        {
            double shift = rows.SteadyGain * frozen, top = rows.HighestLevel, effect = model.Effect + shift;
            double reference = (wantedCe + shift - Real.Max(0, effect - top)) / rows.SteadyGain;
            Pose(drug, Real.Clamp(model.Plasma + shift, 0, top), Real.Clamp(effect, 0, top), reference);
        }

        private void Pose(int drug, double plasma, double effect, double reference)
        {
            double[] inputs = Qp.Inputs;
            inputs[2 * drug] = plasma;
            inputs[2 * drug + 1] = effect;
            inputs[4 + drug] = reference;
        }
    }
}
