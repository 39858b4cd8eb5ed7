using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The constraints lower ≤ A·x ≤ upper, and the rules that tell a violation from rounding error. Each tolerance
    /// is relative, so the units of x, of the cost and of the rows do not matter.
    /// </summary>
    internal sealed class DenseConstraints
    {
        public const int None = -1;

        /// <summary>The rounding error of a sum, as a share of the sizes of its terms.</summary>
        public const double Rounding = 1e-13;

        public readonly ConstraintMatrix Rows;

        /// <summary>
        /// A bound on how much each row's value can change in a step of unit length in H's norm. A violation divided
        /// by it is a distance, so that rows can be compared.
        /// </summary>
        public readonly double[] Sizes;

        /// <summary>For each row: +1 if it is held at its lower bound, −1 at its upper, and otherwise 0.</summary>
        public readonly int[] Sides;

        // A solution may miss a bound by this share of its own length.
        private const double Acceptable = 1e-6;

        // By how much each row missed its bounds at the last evaluation: positive below the lower, negative above the
        // upper. An excused row's is zero.
        private readonly double[] _gaps;
        private bool _excused;

        // The caller's own arrays, which are read only during a solve.
        private double[] _lower, _upper;

        public DenseConstraints(double[][] rows)
        {
            Rows = new ConstraintMatrix(rows);
            Sizes = new double[rows.Length];
            Sides = new int[rows.Length];
            _gaps = new double[rows.Length];
        }

        /// <summary>Sets <see cref="Sizes"/> from each variable's reach. False if a row is not finite.</summary>
        public bool Measure(double[] reach)
        {
            for (int i = 0; i < Sizes.Length; i++)
            {
                Sizes[i] = Rows.AbsoluteDot(i, reach);
            }

            return Real.IsFinite(Vectors.Norm(Sizes));
        }

        /// <summary>Takes new bounds. Optimal, unless one is a NaN or a row cannot meet its own.</summary>
        public QpStatus SetBounds(double[] lower, double[] upper)
        {
            _lower = lower;
            _upper = upper;
            bool possible = true;
            double zeroRowGap = 0;
            for (int i = 0; i < lower.Length; i++)
            {
                // The two bounds are not compared until both are finite, since nanoCLR takes −∞ for +∞.
                double least = Real.Clamp(lower[i], -DenseQp.Unbounded, DenseQp.Unbounded);
                double most = Real.Clamp(upper[i], -DenseQp.Unbounded, DenseQp.Unbounded);
                if (!Real.IsFinite(least + most))
                {
                    return QpStatus.NotFinite;
                }

                if (most < least || least == DenseQp.Unbounded || most == -DenseQp.Unbounded)
                {
                    possible = false;
                }
                else if (Sizes[i] == 0)
                {
                    zeroRowGap = Real.Max(zeroRowGap, Real.Max(least, -most));
                }
            }

            return possible && (zeroRowGap == 0 || zeroRowGap <= Rounding * BoundScale())
                ? QpStatus.Optimal
                : QpStatus.Infeasible;
        }

        public double Bound(int row, int side) => side > 0 ? _lower[row] : _upper[row];

        public bool HasBound(int row, int side) => -DenseQp.Unbounded < side * Bound(row, side);

        public bool IsEquality(int row) => Bound(row, 1) - Bound(row, -1) == 0;

        /// <summary>A row's bound less its value.</summary>
        public double Gap(int row, int side, double[] point) => Bound(row, side) - Rows.Dot(row, point);

        /// <summary>The bound that a row missed at the last search: +1 for its lower and −1 for its upper.</summary>
        public int ViolatedSide(int row) => _gaps[row] < 0 ? -1 : 1;

        /// <summary>How far the point was from a row at the last search, in H's norm.</summary>
        public double Distance(int row) => Real.Abs(_gaps[row]) / Sizes[row];

        /// <summary>Finds every row's gap at a point.</summary>
        public void Evaluate(double[] point)
        {
            double[] lower = _lower, upper = _upper, gaps = _gaps;
            Rows.Multiply(point, gaps);
            _excused = false;
            for (int i = 0; i < gaps.Length; i++)
            {
                double value = gaps[i];
                gaps[i] = value < lower[i] && -DenseQp.Unbounded < lower[i] ? lower[i] - value
                    : upper[i] < value && upper[i] < DenseQp.Unbounded ? upper[i] - value
                    : 0;
            }
        }

        /// <summary>Takes a row to be met until the next evaluation.</summary>
        public void Excuse(int row)
        {
            _gaps[row] = 0;
            _excused = true;
        }

        /// <summary>
        /// The inactive row that is furthest from the point last evaluated, or <see cref="None"/> if each is within
        /// its own rounding error or the distance given.
        /// </summary>
        public int FindWorst(double[] point, double tolerated, double certain)
        {
            double[] gaps = _gaps, sizes = Sizes;
            int worst = None;
            for (int i = 0; i < gaps.Length; i++)
            {
                if (gaps[i] == 0)
                {
                    continue;
                }

                double violation = Real.Abs(gaps[i]);
                if (tolerated * sizes[i] < violation && Sides[i] == 0 && sizes[i] != 0
                    && (certain * sizes[i] < violation || Rounding * Rows.AbsoluteDot(i, point) < violation))
                {
                    tolerated = violation / sizes[i];
                    worst = i;
                }
            }

            return worst;
        }

        /// <summary>
        /// Whether the point last evaluated meets every row, and lies on the active ones, in the user's own units.
        /// </summary>
        public bool Accepts(double[] point, double noise)
        {
            if (_excused)
            {
                Evaluate(point);
            }

            double worst = 0;
            bool allZero = true;
            for (int i = 0; i < Sides.Length; i++)
            {
                int side = Sides[i] != 0 || _gaps[i] == 0 ? Sides[i] : ViolatedSide(i);
                double norm = side == 0 ? 0 : Rows.Norm(i);
                if (norm != 0)
                {
                    worst = Real.Max(worst, Real.Abs(Gap(i, side, point)) / norm);
                    allZero &= Bound(i, side) == 0;
                }
            }

            // A solution near zero is no measure, and the noise stands in for it. That may be large only where no
            // bound gives the solution a scale of its own.
            return worst <= Acceptable * Vectors.Norm(point) + (allZero ? noise : Real.Min(noise, Acceptable));
        }

        // A row of zeros has no scale of its own. MPC problems have such rows for the first step's states, with
        // bounds that miss zero by rounding error, so the largest bound stands in, up to 1.
        private double BoundScale()
        {
            double scale = 0;
            for (int i = 0; i < Sides.Length; i++)
            {
                scale = Real.Max(scale, HasBound(i, 1) ? Real.Abs(_lower[i]) : 0);
                scale = Real.Max(scale, HasBound(i, -1) ? Real.Abs(_upper[i]) : 0);
            }

            return Real.Min(scale, 1);
        }
    }
}
