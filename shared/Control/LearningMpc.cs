using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// The paper's MPC for a patient who is not the nominal one. An estimator says what potency this patient needs,
    /// and in induction a chance constraint bounds propofol's first move.
    /// </summary>
    internal sealed class LearningMpc : TrackingMpc
    {
        /// <summary>The chance constraint holds until the law has been in charge for this long.</summary>
        public const int InductionSeconds = 600;

        public readonly ResponseEstimator Estimator;

        // No more of a lasting rise is left unanswered than would take BIS to the edge of its range.
        private const double MostUnansweredBis = 10;

        private readonly EstimatorPlan _tuning;
        private readonly ChanceConstraint _chance;
        private readonly double _depthKeptEachSecond;

        // How far below the target to aim, so that the intubation does not wake the patient.
        private double _firstDepthBis;

        // It runs backwards while the law is not in charge, so that a start after a long stop is an induction again.
        private int _secondsInCharge;

        public LearningMpc(Plan plan, DrugModel propofol, DrugModel remifentanil)
            : base(plan, propofol, remifentanil)
        {
            _tuning = plan.Estimator;
            Estimator = new ResponseEstimator(plan, propofol, remifentanil);
            _chance = new ChanceConstraint(plan, Estimator, propofol);
            _firstDepthBis = _tuning.FirstDepthBis;
            _depthKeptEachSecond = Real.Exp(-1 / _tuning.FirstDepthSeconds);
        }

        public override void Advance()
        {
            Estimator.Advance();
            _firstDepthBis = _firstDepthBis < PlanCodec.Small ? 0 : _firstDepthBis * _depthKeptEachSecond;
            _secondsInCharge = (int)Real.Clamp(_secondsInCharge + (InCharge ? 1 : -1), 0, InductionSeconds);
        }

        public override void Observe(double bis, int seconds, double targetBis)
        {
            if (InCharge)
            {
                Estimator.Observe(bis, seconds);
            }
            else
            {
                Estimator.Pause();
            }
        }

        public override QpStatus Step(double targetBis)
        {
            Estimator.Learn();

            // A rise in BIS is often a passing stimulus, and drug given for it would still be there afterwards.
            double unanswered = (1 - _tuning.RiseShare) * Estimator.LastingRise;
            double aimBis = targetBis - _firstDepthBis - Real.Max(0, unanswered - MostUnansweredBis);
            double potency = Estimator.PotencyFor(aimBis, _tuning.RiseShare, 1);
            potency = Real.Max(0, potency + _tuning.LeadShare * Estimator.NominalLead());

            // The QP is told of the flow from the tissues, so that its input is the pump's rate and may be zero.
            double[] inputs = Qp.Inputs;
            inputs[TrackingQp.PropofolReturnFlow] = -Propofol.Compensation;
            inputs[TrackingQp.RemifentanilReturnFlow] = -Remifentanil.Compensation;
            double mostPropofol = inputs[TrackingQp.MostFirstPropofol] = MostPropofol(targetBis, potency);
            QpStatus status = Solve(potency);
            if (status == QpStatus.Optimal)
            {
                PropofolMgPerSecond = Real.Min(ApplyDeadBand(PropofolMgPerSecond, PropofolMove), mostPropofol);

                // The steady input keeps a little above its bound, so the QP alone never quite gives none.
                RemifentanilUgPerSecond =
                    Plan.IsPropofolAlone ? 0 : ApplyDeadBand(RemifentanilUgPerSecond, RemifentanilMove);
            }

            return status;
        }

        public override void Serialize(StateCodec codec)
        {
            _firstDepthBis = codec.Number(_firstDepthBis);
            _secondsInCharge = codec.Whole(_secondsInCharge);
            PropofolMgPerSecond = codec.Number(PropofolMgPerSecond);
            RemifentanilUgPerSecond = codec.Number(RemifentanilUgPerSecond);
            Estimator.Serialize(codec);
        }

        private double MostPropofol(double targetBis, double potency)
        {
            if (_secondsInCharge >= InductionSeconds)
            {
                return Plan.Propofol.Tracking.MaxInput;
            }

            // Remifentanil reaches its steady level well within the three minutes that the constraint looks ahead.
            Qp.SteadyStates.Set(potency, -Propofol.Compensation, -Remifentanil.Compensation);
            double remifentanilCe = Real.Max(Remifentanil.Effect, Qp.SteadyStates.PreferredRemifentanilCe);
            return _chance.MostRate(targetBis, remifentanilCe / Plan.Remifentanil.C50);
        }

        // A small change does nothing for the patient, and costs the pump a command. The next steps make up for it.
        private double ApplyDeadBand(double last, double rate) =>
            Real.Abs(rate - last) < _tuning.DeadBand * last ? last : rate;
    }
}
