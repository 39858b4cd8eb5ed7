using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// The QP of MPC for tracking. It chooses each drug's moves and its steady input, and V_d decides among the steady
    /// inputs that give the potency asked for. Its Hessian never changes, so one set of factors serves a whole case.
    /// </summary>
    /// <remarks>
    /// The paper holds the potency as an equality. A law that learns cannot, since the potency that it asks for may
    /// be out of reach from the present state. For such a law the equality has a slack, which counts as missing
    /// propofol, so that V_d is still judged on the line and cannot pull the steady state off it.
    /// </remarks>
    internal sealed class TrackingQp
    {
        /// <summary>
        /// Multiply-adds in one step. At the slowest estimate for a board, 36 µs each, they take 1.4 s.
        /// </summary>
        public const int DefaultWorkLimit = 40_000;

        /// <summary>The places in <see cref="Inputs"/> after the fast state (p₁, p₄, r₁, r₄).</summary>
        public const int Potency = 4, PropofolReturnFlow = 5, RemifentanilReturnFlow = 6, MostFirstPropofol = 7;

        public readonly TrackingRows Propofol, Remifentanil;
        public readonly SteadyStates SteadyStates;
        public readonly ActiveSetSolver Solver;

        /// <summary>
        /// All that changes from one step to the next. A return flow is taken to stay as it is over the horizon, and
        /// is zero under the paper's law, which cancels it outside the QP.
        /// </summary>
        public readonly double[] Inputs = new double[MostFirstPropofol + 1];

        /// <summary>
        /// The off-diagonal entry of S, the inverse of the Hessian's 2×2 block for the steady inputs.
        /// </summary>
        public readonly double Coupling;

        /// <summary>How the unconstrained steady inputs follow <see cref="SteadyStates.Total"/>.</summary>
        public readonly double PropofolPerTotal, RemifentanilPerTotal;

        /// <summary>The weights of the squared slacks: the target's, if it has one, and each limit's.</summary>
        public readonly double TargetWeight, LimitWeight;

        // When they conflict, the target counts this much more than the rest of the cost, and a limit more again.
        private const double TargetPriority = 100, LimitPriority = 10;

        private readonly bool _softTarget;
        private readonly int _setUpWork;

        public TrackingQp(Plan plan)
        {
            SteadyStates line = SteadyStates = new SteadyStates(plan);
            _softTarget = ControllerKinds.Learns(plan.Controller);
            Inputs[MostFirstPropofol] = plan.Propofol.Tracking.MaxInput;

            // The block is diag(p, r) + TargetWeight·(1, e)(1, e)ᵀ. Its inverse has a limit for a hard target.
            double e = line.Exchange, p = StateWeight(plan.Propofol);
            double r = StateWeight(plan.Remifentanil) + line.Curvature;
            TargetWeight = TargetPriority * (p + line.Firmness / (e * e));
            LimitWeight = LimitPriority * TargetWeight;
            double slack = _softTarget ? 1 / TargetWeight : 0, determinant = (slack * p + 1) * r + e * e * p;
            Coupling = -e / determinant;
            PropofolPerTotal = r / determinant;
            RemifentanilPerTotal = e * p / determinant;
            Propofol = new TrackingRows(plan, plan.Propofol, (slack * r + e * e) / determinant, 1 / LimitWeight);
            Remifentanil = new TrackingRows(plan, plan.Remifentanil, (slack * p + 1) / determinant, 1 / LimitWeight);
            _setUpWork = Propofol.SetUpWork + Remifentanil.SetUpWork + 20;
            Solver = new ActiveSetSolver(Propofol, Remifentanil, Coupling);
        }

        public int WorkLimit = DefaultWorkLimit;

        /// <summary>The multiply-adds of the last solve, set-up included.</summary>
        public int Work => _setUpWork + Solver.Work;

        public QpStatus Solve()
        {
            double[] x = Inputs;
            TrackingRows propofol = Propofol, remifentanil = Remifentanil;
            SteadyStates line = SteadyStates;
            propofol.SetState(x[0], x[1], x[PropofolReturnFlow], _softTarget);
            remifentanil.SetState(x[2], x[3], x[RemifentanilReturnFlow], _softTarget);
            line.Set(x[Potency], propofol.ReturnFlow, remifentanil.ReturnFlow);
            propofol.SetLimits(0, line.MostPropofol, Real.Max(x[MostFirstPropofol], propofol.Plan.MinInput));
            remifentanil.SetLimits(line.LeastRemifentanil, line.MostRemifentanil, remifentanil.Plan.MaxInput);

            double p = propofol.Pull, r = remifentanil.Pull - line.Slope;
            propofol.SetFree(PropofolPerTotal * line.Total + propofol.Compliance * p + Coupling * r);
            remifentanil.SetFree(RemifentanilPerTotal * line.Total + Coupling * p + remifentanil.Compliance * r);
            return Solver.Solve(WorkLimit - _setUpWork);
        }

        // MᵀPM: how much the distance of the steady state from the present state weighs.
        private static double StateWeight(DrugPlan drug) =>
            drug.SteadyGain * (drug.Tracking.PlasmaPull + drug.Tracking.EffectPull);
    }
}
