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
            Estimator = plan.Controller == ControllerKind.Paper ? null : new ResponseEstimator(plan, propofol, remifentanil);
        }

        /// <summary>v₀, v_a and the level x_a at the last optimum.</summary>
        public double PropofolMove, PropofolSteadyInput, PropofolSteadyLevel;

        /// <summary>The same for remifentanil.</summary>
        public double RemifentanilMove, RemifentanilSteadyInput, RemifentanilSteadyLevel;

        public override void Advance() => Estimator?.Advance();

        public override void Observe(double bis, int seconds, double targetBis) => Estimator?.Observe(bis, seconds);

        public override QpStatus Step(double targetBis)
        {
            // The paper adds m = D·xˢ to the QP's input, which puts a floor under that input. The form for use freezes
            // m and moves it into the state instead, so that the QP's input is the pump's rate and may be zero.
            bool paper = Estimator == null;
            double mp = _propofol.Compensation, mr = _remifentanil.Compensation;
            double frozenP = paper ? 0 : mp, frozenR = paper ? 0 : mr;
            double gainP = Qp.Propofol.SteadyGain, gainR = Qp.Remifentanil.SteadyGain;
            Mix.Choose(paper ? HillCurve.NominalPotency(_plan, targetBis) : Estimator.PotencyFor(targetBis), frozenP, frozenR);

            double[] x = Qp.Inputs;
            x[0] = _propofol.Plasma + gainP * frozenP;
            x[1] = _propofol.Effect + gainP * frozenP;
            x[2] = _remifentanil.Plasma + gainR * frozenR;
            x[3] = _remifentanil.Effect + gainR * frozenR;
            x[4] = Mix.PropofolCe / gainP + frozenP;
            x[5] = Mix.RemifentanilCe / gainR + frozenR;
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
    }
}
