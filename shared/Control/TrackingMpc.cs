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

        public TrackingMpc(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _propofol = propofol;
            _remifentanil = remifentanil;
            Qp = new TrackingQp(plan);
            Mix = new DrugMix(plan);
            Estimator =
                plan.Controller == ControllerKind.Paper ? null : new ResponseEstimator(plan, propofol, remifentanil);
        }

        /// <summary>v₀, v_a and the level x_a at the last optimum.</summary>
        public double PropofolMove, PropofolSteadyInput, PropofolSteadyLevel;

        /// <summary>The same for remifentanil.</summary>
        public double RemifentanilMove, RemifentanilSteadyInput, RemifentanilSteadyLevel;

        public override void Advance() => Estimator?.Advance();

        public override void Observe(double bis, int seconds, double targetBis) => Estimator?.Observe(bis, seconds);

        public override void Serialize(StateCodec codec) => Estimator?.Serialize(codec);

        public override QpStatus Step(double targetBis)
        {
            // The paper adds m = D·xˢ to the QP's input, which puts a floor under that input. The form for use freezes
            // m and moves it into the state instead, so that the QP's input is the pump's rate and may be zero.
            bool paper = Estimator == null;
            double mp = _propofol.Compensation, mr = _remifentanil.Compensation;
            double frozenP = paper ? 0 : mp, frozenR = paper ? 0 : mr;
            double gainP = Qp.Propofol.SteadyGain, gainR = Qp.Remifentanil.SteadyGain;
            double potency = paper ? HillCurve.NominalPotency(_plan, targetBis) : Estimator.PotencyFor(targetBis);
            Mix.Choose(potency, frozenP, frozenR);
            if (!paper)
            {
                Mix.AllowFor(_propofol.Effect);
            }

            Pose(_propofol, Qp.Propofol, frozenP, Mix.PropofolCe, 0);
            Pose(_remifentanil, Qp.Remifentanil, frozenR, Mix.RemifentanilCe, 1);
            QpStatus status = Qp.Solve();
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            PropofolMove = Qp.Propofol.FirstMove;
            PropofolSteadyInput = Qp.Propofol.SteadyInput;
            PropofolSteadyLevel = gainP * (PropofolSteadyInput - frozenP);
            PropofolMgPerSecond = PropofolMove + (mp - frozenP);
            RemifentanilMove = Qp.Remifentanil.FirstMove;
            RemifentanilSteadyInput = Qp.Remifentanil.SteadyInput;
            RemifentanilSteadyLevel = gainR * (RemifentanilSteadyInput - frozenR);
            RemifentanilUgPerSecond = RemifentanilMove + (mr - frozenR);
            return status;
        }

        // Writes one drug's fast state and reference, both shifted by the equilibrium of the frozen −m.
        private void Pose(DrugModel model, TrackingRows rows, double frozen, double wantedCe, int drug)
        {
            double shift = rows.SteadyGain * frozen;
            double plasma = model.Plasma + shift, effect = model.Effect + shift, wanted = wantedCe + shift;
            if (Estimator != null)
            {
                // The plan was proved feasible between no drug and the highest level that the pump can hold. A state
                // below that range is raised, which errs towards less drug. One above is lowered with its reference.
                double top = rows.HighestLevel;
                wanted -= Real.Max(0, effect - top);
                plasma = Real.Clamp(plasma, 0, top);
                effect = Real.Clamp(effect, 0, top);
            }

            double[] inputs = Qp.Inputs;
            inputs[2 * drug] = plasma;
            inputs[2 * drug + 1] = effect;
            inputs[4 + drug] = wanted / rows.SteadyGain;
        }
    }
}
