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

        private const double SmallestPivot = 1e-14;
        private const double FinalTolerance = 1e-6;

        private readonly QpStatus _setUp;
        private readonly GramFactor _hessian;
        private readonly double[][] _rows;
        private readonly double[] _scales;
        private readonly double[] _point;
        private readonly RowBlock _block;
        private readonly ActiveSetSolver _solver;

        /// <summary>Factorises the problem. A fault in the numbers is reported by every later solve.</summary>
        /// <param name="hessian">H, symmetric, as an array of rows.</param>
        /// <param name="constraints">A, as an array of rows. They may be zero, repeated or dependent.</param>
        /// <exception cref="ArgumentException">A row is not as long as H is high.</exception>
        public DenseQp(double[][] hessian, double[][] constraints)
        {
            int n = hessian.Length, m = constraints.Length;
            bool finite = CheckRows(hessian, n) & CheckRows(constraints, n);
            _hessian = new GramFactor(n);
            _rows = Matrices.Zeros(m, n);
            _scales = new double[m];
            _point = new double[n];
            _block = new RowBlock(Matrices.Triangle(m), new double[m], new double[m], new double[m], n);
            var none = new double[0];
            _solver = new ActiveSetSolver(_block, new RowBlock(new double[0][], none, none, none, 0), 0);
            _setUp = !finite ? QpStatus.NotFinite : Factorise(hessian) ? QpStatus.Optimal : QpStatus.NotConvex;
            if (_setUp == QpStatus.Optimal)
            {
                BuildGram(constraints);
            }
        }

        /// <summary>The most multiply-adds that the iterations of one solve may take.</summary>
        public int WorkLimit { get; set; } = 10_000_000;

        /// <summary>Solves the problem. <paramref name="solution"/> is written only when it is optimal.</summary>
        /// <param name="linear">f.</param>
        /// <param name="lower">Each row's lower bound.</param>
        /// <param name="upper">Each row's upper bound.</param>
        /// <param name="solution">Receives x.</param>
        /// <exception cref="ArgumentException">An array's length does not fit the problem.</exception>
        public QpStatus Solve(double[] linear, double[] lower, double[] upper, double[] solution)
        {
            int n = _point.Length, m = _rows.Length;
            CheckLength(solution, n);
            if (!(CheckLength(linear, n) & CheckLength(lower, m) & CheckLength(upper, m)))
            {
                return QpStatus.NotFinite;
            }

            if (_setUp != QpStatus.Optimal)
            {
                return _setUp;
            }

            FindPoint(linear, false);
            for (int i = 0; i < m; i++)
            {
                if (upper[i] < lower[i])
                {
                    return QpStatus.Infeasible;
                }

                _block.Free[i] = Dot(_rows[i], _point);
                _block.Lower[i] = lower[i] * _scales[i];
                _block.Upper[i] = upper[i] * _scales[i];
            }

            QpStatus status = _solver.Solve(WorkLimit);
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            FindPoint(linear, true);
            status = CheckPoint();
            if (status == QpStatus.Optimal)
            {
                Array.Copy(_point, solution, n);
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
        public double Multiplier(int row) => _solver.First.MultiplierOf(row) * _scales[row];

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

            return Real.IsFinite(Dot(vector, vector));
        }

        private static double Dot(double[] a, double[] b)
        {
            double sum = 0;
            for (int i = 0; i < a.Length; i++)
            {
                sum += a[i] * b[i];
            }

            return sum;
        }

        private bool Factorise(double[][] hessian)
        {
            var order = new int[hessian.Length];
            for (int i = 0; i < hessian.Length; i++)
            {
                order[i] = i;
                double diagonal = hessian[i][i];
                if (_hessian.Propose(hessian, i, order, 0, 0) <= SmallestPivot * Real.Abs(diagonal))
                {
                    return false;
                }

                _hessian.Count++;
            }

            return true;
        }

        // Rows are scaled to unit length, so that the solver's tolerances do not depend on the user's units.
        private void BuildGram(double[][] constraints)
        {
            for (int i = 0; i < _rows.Length; i++)
            {
                double square = Dot(constraints[i], constraints[i]);
                _scales[i] = square == 0 ? 1 : Real.Exp(-0.5 * Real.Log(square));
                for (int k = 0; k < _point.Length; k++)
                {
                    _hessian.Right[k] = _rows[i][k] = constraints[i][k] * _scales[i];
                }

                SolveHessian();
                for (int j = 0; j <= i; j++)
                {
                    _block.Gram[i][j] = Dot(_rows[j], _point);
                }
            }
        }

        // x = H⁻¹·(Aᵀλ − f)
        private void FindPoint(double[] linear, bool constrained)
        {
            double[] right = _hessian.Right;
            for (int k = 0; k < linear.Length; k++)
            {
                right[k] = -linear[k];
            }

            for (int i = 0; constrained && i < _rows.Length; i++)
            {
                double multiplier = _solver.First.MultiplierOf(i);
                for (int k = 0; multiplier != 0 && k < linear.Length; k++)
                {
                    right[k] += multiplier * _rows[i][k];
                }
            }

            SolveHessian();
        }

        private void SolveHessian()
        {
            _hessian.ForwardSubstitute();
            _hessian.BackSubstitute(_hessian.Right, 0, _point);
        }

        // The iterations trust the factors for the active rows. This goes back to the user's own rows.
        private QpStatus CheckPoint()
        {
            if (!Real.IsFinite(Dot(_point, _point)))
            {
                return QpStatus.NotFinite;
            }

            for (int i = 0; i < _rows.Length; i++)
            {
                double expected = _block.Values[i];
                if (FinalTolerance * (1 + Real.Abs(expected)) < Real.Abs(Dot(_rows[i], _point) - expected))
                {
                    return QpStatus.IllConditioned;
                }
            }

            return QpStatus.Optimal;
        }
    }
}
