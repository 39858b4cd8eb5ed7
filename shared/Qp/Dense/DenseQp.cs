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
        /// <summary>
        /// A lower bound of minus this or less, and an upper bound of this or more, is absent. So is an infinite one.
        /// </summary>
        public const double Unbounded = RowBlock.Unbounded;

        // Each update leaves rounding error in the factors, so a solve starts cold after this many.
        private const int MostUpdates = 1_000_000;

        private readonly QpStatus _setUp;
        private readonly Cholesky _hessian;
        private readonly DenseConstraints _constraints;
        private readonly OrthogonalFactor _factor;
        private readonly DenseSolver _solver;

        // How far the variables can move, all told, in a step of unit length in H's norm.
        private readonly double _reach;

        /// <summary>Factorises the problem. A fault in the numbers is reported by every later solve.</summary>
        /// <param name="hessian">
        /// H, as an array of rows: a symmetric matrix, or either of its triangles with zeros in the other.
        /// </param>
        /// <param name="constraints">A, as an array of rows. They may be zero, repeated or dependent.</param>
        /// <exception cref="ArgumentException">A row is not as long as H is high.</exception>
        public DenseQp(double[][] hessian, double[][] constraints)
        {
            int n = hessian.Length, m = constraints.Length;
            CheckRows(hessian, n);
            CheckRows(constraints, n);
            _hessian = new Cholesky(hessian);
            _constraints = new DenseConstraints(constraints);
            _factor = new OrthogonalFactor(n, n < m ? n : m);
            _solver = new DenseSolver(_constraints, _factor);
            WorkLimit = (int)Real.Clamp(20.0 * (n + m) * (n + m) * n, 1e7, 2e9);
            _setUp = _hessian.Status;
            if (_setUp == QpStatus.Optimal)
            {
                double[] reach = _factor.Point;
                _solver.Reset(_hessian);
                _factor.FindReach(reach);
                _reach = Vectors.Norm(reach);
                _setUp = _constraints.Measure(reach) ? QpStatus.Optimal : QpStatus.NotFinite;
            }
        }

        /// <summary>
        /// Once a solve's iterations have taken this many multiply-adds, it stops as soon as a row has entered or left
        /// the working set. The limit starts at ten million, or at more for a large problem.
        /// </summary>
        public int WorkLimit { get; set; }

        /// <summary>Solves the problem. <paramref name="solution"/> is written only when it is optimal.</summary>
        /// <param name="linear">f.</param>
        /// <param name="lower">Each row's lower bound, or −∞ for none.</param>
        /// <param name="upper">Each row's upper bound, or +∞ for none.</param>
        /// <param name="solution">Receives x.</param>
        /// <exception cref="ArgumentException">An array's length does not fit the problem.</exception>
        public QpStatus Solve(double[] linear, double[] lower, double[] upper, double[] solution)
        {
            int n = _factor.Point.Length, m = _constraints.Sides.Length;
            CheckLength(linear, n);
            CheckLength(lower, m);
            CheckLength(upper, m);
            CheckLength(solution, n);
            QpStatus status = !Real.IsFinite(Vectors.Norm(linear)) ? QpStatus.NotFinite
                : _setUp != QpStatus.Optimal ? _setUp
                : _constraints.SetBounds(lower, upper);
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            if (_solver.Updates > MostUpdates)
            {
                _solver.Reset(_hessian);
            }

            // Factors that served other bounds may have lost digits that a cold start keeps.
            bool warm = _solver.Updates > 0;
            status = Attempt(linear, WorkLimit);
            if (warm && (status == QpStatus.IllConditioned || status == QpStatus.NotFinite))
            {
                status = Attempt(linear, WorkLimit - _factor.Work);
            }

            if (status == QpStatus.Optimal)
            {
                Array.Copy(_factor.Point, solution, n);
            }

            return status;
        }

        /// <summary>
        /// A row's multiplier λ in H·x + f = Aᵀλ: positive at its lower bound, negative at its upper.
        /// </summary>
        /// <param name="row">The row's index in A.</param>
        public double Multiplier(int row) => _solver.MultiplierOf(row);

        private static void CheckRows(double[][] matrix, int columns)
        {
            for (int i = 0; i < matrix.Length; i++)
            {
                CheckLength(matrix[i], columns);
            }
        }

        private static void CheckLength(double[] vector, int length)
        {
            if (vector == null || vector.Length != length)
            {
                throw new ArgumentException("An array's length does not match the QP's variables or rows.");
            }
        }

        // A failure leaves the solver cold.
        private QpStatus Attempt(double[] linear, long workLimit)
        {
            QpStatus status = _solver.Solve(linear, workLimit);
            double noise = DenseConstraints.Rounding * _factor.Travel * _reach;
            if (!Real.IsFinite(noise + Vectors.Norm(_factor.Point)))
            {
                status = QpStatus.NotFinite;
            }
            else if (status == QpStatus.Optimal && !_constraints.Accepts(_factor.Point, noise))
            {
                status = QpStatus.IllConditioned;
            }

            if (status != QpStatus.Optimal && status != QpStatus.WorkLimit)
            {
                _solver.Reset(_hessian);
            }

            return status;
        }
    }
}
