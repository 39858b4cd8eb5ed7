using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// MPC for tracking as the paper gives it: it trusts the nominal model, and does not read BIS.
    /// <see cref="LearningMpc"/> poses the same QP with what it has learnt.
    /// </summary>
    internal class TrackingMpc : DosingLaw
    {
        public readonly TrackingQp Qp;

        protected readonly Plan Plan;
        protected readonly DrugModel Propofol, Remifentanil;

        public TrackingMpc(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            Plan = plan;
            Propofol = propofol;
            Remifentanil = remifentanil;
            Qp = new TrackingQp(plan);
        }

        /// <summary>v₀, v_a and the level x_a at the last optimum.</summary>
        public double PropofolMove, PropofolSteadyInput, PropofolSteadyLevel;

        /// <summary>The same for remifentanil.</summary>
        public double RemifentanilMove, RemifentanilSteadyInput, RemifentanilSteadyLevel;

        // The pump gives u = v + D·xˢ, which cancels the flow back from the tissues, so the QP sees none.
        public override QpStatus Step(double targetBis)
        {
            QpStatus status = Solve(HillCurve.NominalPotency(Plan, targetBis));
            if (status == QpStatus.Optimal)
            {
                PropofolMgPerSecond = PropofolMove + Propofol.Compensation;
                RemifentanilUgPerSecond = RemifentanilMove + Remifentanil.Compensation;
            }

            return status;
        }

        /// <summary>Solves the QP from the models' present state, for steady states that give this potency.</summary>
        protected QpStatus Solve(double potency)
        {
            double[] inputs = Qp.Inputs;
            inputs[0] = Propofol.Plasma;
            inputs[1] = Propofol.Effect;
            inputs[2] = Remifentanil.Plasma;
            inputs[3] = Remifentanil.Effect;
            inputs[TrackingQp.Potency] = potency;
            QpStatus status = Qp.Solve();
            if (status == QpStatus.Optimal)
            {
                PropofolMove = Qp.Propofol.FirstMove;
                PropofolSteadyInput = Qp.Propofol.SteadyInput;
                PropofolSteadyLevel = Qp.Propofol.SteadyLevel;
                RemifentanilMove = Qp.Remifentanil.FirstMove;
                RemifentanilSteadyInput = Qp.Remifentanil.SteadyInput;
                RemifentanilSteadyLevel = Qp.Remifentanil.SteadyLevel;
            }

            return status;
        }
    }
}
