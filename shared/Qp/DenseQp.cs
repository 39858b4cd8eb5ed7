using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// Minimises ½·xᵀHx + fᵀx subject to lower ≤ A·x ≤ upper, for a positive definite H. H and A are fixed; f and
    /// the bounds may change between solves. A solve starts from the last one's working set and does not allocate.
    /// </summary>
    public sealed class DenseQp
    {
        /// <summary>Use plus or minus this for a bound that is absent.</summary>
        public const double Unbounded = RowBlock.Unbounded;

        // Shares of the problem's scale. A solve whose active rows miss their bounds by more than the first is done
        // again from cold, and rows may contradict each other by the second.
        private const double Accurate = 1e-11, Contradiction = 1e-9;

        private readonly QpStatus _setUp;
        private readonly Cholesky _hessian;
        private readonly DenseRows _rows;
        private readonly ActiveSetSolver _solver;

        /// <summary>Factorises the problem. A fault in the numbers is reported by every later solve.</summary>
        /// <param name="hessian">H, symmetric, as an array of rows.</param>
        /// <param name="constraints">A, as an array of rows. They may be zero, repeated or dependent.</param>
        /// <exception cref="ArgumentException">A row is not as long as H is high.</exception>
        public DenseQp(double[][] hessian, double[][] constraints)
        {
            int n = hessian.Length, m = constraints.Length;
            bool finite = CheckRows(hessian, n) & CheckRows(constraints, n);
            _hessian = new Cholesky(n);
            _rows = new DenseRows(m, n);
            _solver = new ActiveSetSolver(_rows, new DenseRows(0, 0), 0);
            WorkLimit = (int)Real.Clamp(20.0 * (n + m) * (n + m) * n, 1e7, 2e9);
            _setUp = !finite ? QpStatus.NotFinite : _hessian.Factorise(hessian) ? QpStatus.Optimal : QpStatus.NotConvex;
            for (int i = 0; i < m && _setUp == QpStatus.Optimal; i++)
            {
                _rows.SetRow(i, constraints[i], _hessian);
            }
        }

        /// <summary>
        /// The most multiply-adds that the iterations of one solve may take. It starts at ten million, or at more for
        /// a large problem.
        /// </summary>
        public int WorkLimit { get; set; }

        /// <summary>Solves the problem. <paramref name="solution"/> is written only when it is optimal.</summary>
        /// <param name="linear">f.</param>
        /// <param name="lower">Each row's lower bound.</param>
        /// <param name="upper">Each row's upper bound.</param>
        /// <param name="solution">Receives x.</param>
        /// <exception cref="ArgumentException">An array's length does not fit the problem.</exception>
        public QpStatus Solve(double[] linear, double[] lower, double[] upper, double[] solution)
        {
            int n = _rows.Rank, m = _rows.Link.Length;
            CheckLength(solution, n);
            if (!(CheckLength(linear, n) & CheckLength(lower, m) & CheckLength(upper, m)))
            {
                return QpStatus.NotFinite;
            }

            if (_setUp != QpStatus.Optimal)
            {
                return _setUp;
            }

            if (!_rows.Pose(linear, lower, upper, _hessian))
            {
                return QpStatus.Infeasible;
            }

            QpStatus status = Iterate();
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            double[] point = _rows.Point;
            status = _rows.Finish(_solver.First, _hessian) ? status : QpStatus.IllConditioned;
            status = Real.IsFinite(Vectors.Dot(point, point, n)) ? status : QpStatus.NotFinite;
            if (status == QpStatus.Optimal)
            {
                Array.Copy(point, solution, n);
            }
            else
            {
                _solver.Clear();
            }

            return status;
        }

        /// <summary>
        /// A row's multiplier λ in H·x + f = Aᵀλ: positive at its lower bound, negative at its upper.
        /// </summary>
        /// <param name="row">The row's index in A.</param>
        public double Multiplier(int row) => _solver.First.MultiplierOf(row) * _rows.Scales[row];

        private static bool CheckRows(double[][] matrix, int columns)
        {
            bool finite = true;
            for (int i = 0; i < matrix.Length; i++)
            {
                finite &= CheckLength(matrix[i], columns);
            }

            return finite;
        }

        // Throws for a wrong length, and returns whether every entry is finite.
        private static bool CheckLength(double[] vector, int length)
        {
            if (vector == null || vector.Length != length)
            {
                throw new ArgumentException("An array's length does not match the QP's variables or rows.");
            }

            return Real.IsFinite(Vectors.Dot(vector, vector, length));
        }

        // A warm start carries rounding error from bounds that may have been far larger than these. And rows that
        // repeat each other, such as two forms of one equality, may disagree in their last digits.
        private QpStatus Iterate()
        {
            bool warm = _solver.First.Factor.Count > 0;
            _rows.Slack = 0;
            QpStatus status = _solver.Solve(WorkLimit);
            bool stale = warm && status != QpStatus.WorkLimit && _rows.Misses(Accurate);
            bool marginal =
                status == QpStatus.Infeasible && _solver.First.WorstViolation <= Contradiction * _rows.PointNorm;
            if (!stale && !marginal)
            {
                return status;
            }

            _solver.Clear();
            _rows.Slack = status == QpStatus.Infeasible ? Contradiction : 0;
            return _solver.Solve(WorkLimit - _solver.Work);
        }
    }
}
