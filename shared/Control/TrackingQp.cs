using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// The QP of MPC for tracking. The offset cost is a fixed quadratic form in v_a − reference, so the fast state
    /// and the reference change only the linear term. The paper's equality on v_a is the limit in which S is singular.
    /// </summary>
    internal sealed class TrackingQp
    {
        /// <summary>
        /// Multiply-adds in one step. At the slowest estimate for a board, 36 µs each, they take 1.4 s.
        /// </summary>
        public const int DefaultWorkLimit = 40_000;

        public readonly TrackingRows Propofol, Remifentanil;
        public readonly ActiveSetSolver Solver;

        /// <summary>The fast state (p₁, p₄, r₁, r₄), then the reference for each drug's steady input.</summary>
        public readonly double[] Inputs = new double[6];

        private readonly double _coupling;
        private readonly int _setUpWork;

        public TrackingQp(Plan plan)
        {
            Propofol = new TrackingRows(plan.Propofol, plan.Horizon, plan.PeriodSeconds);
            Remifentanil = new TrackingRows(plan.Remifentanil, plan.Horizon, plan.PeriodSeconds);
            _coupling = plan.SteadyCoupling;
            _setUpWork = Propofol.SetUpWork + Remifentanil.SetUpWork + 4;
            Solver = new ActiveSetSolver(Propofol, Remifentanil, _coupling);
        }

        public int WorkLimit = DefaultWorkLimit;

        /// <summary>The multiply-adds of the last solve, set-up included.</summary>
        public int Work => _setUpWork + Solver.Work;

        public QpStatus Solve()
        {
            double[] x = Inputs;
            double p = Propofol.Pull(x[0], x[1], x[4]), r = Remifentanil.Pull(x[2], x[3], x[5]);
            Propofol.SetFree(x[0], x[1], x[4] + Propofol.Plan.SteadyCompliance * p + _coupling * r);
            Remifentanil.SetFree(x[2], x[3], x[5] + _coupling * p + Remifentanil.Plan.SteadyCompliance * r);
            return Solver.Solve(WorkLimit - _setUpWork);
        }
    }
}
