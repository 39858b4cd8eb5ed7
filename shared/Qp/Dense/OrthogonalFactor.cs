using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The factors of Goldfarb and Idnani (1983), and the point that minimises the cost on the active rows.
    /// The basis B has B·H·Bᵀ = I. With the active rows as the columns of N, B·N is a triangle R above zeros. So the
    /// first <see cref="Count"/> basis vectors change the active rows' values, and the others leave them as they are.
    /// </summary>
    internal sealed class OrthogonalFactor
    {
        public readonly double[] Point;

        /// <summary>B·a for the row a that was last proposed.</summary>
        public readonly double[] Proposed;

        private readonly double[][] _basis;

        // R's columns, one after another. Each ends with its diagonal entry, which is positive.
        private readonly double[] _triangle;

        // Point less the unconstrained optimum, in the basis. It equals R times the multipliers.
        private readonly double[] _offset;
        private double[] _spare;

        public OrthogonalFactor(int variables, int capacity)
        {
            _basis = Matrices.Zeros(variables, variables);
            _triangle = new double[Column(capacity)];
            Point = new double[variables];
            Proposed = new double[variables];
            _offset = new double[variables];
            _spare = new double[variables];
        }

        /// <summary>The number of active rows.</summary>
        public int Count;

        /// <summary>The multiply-adds since the solver last cleared it.</summary>
        public long Work;

        /// <summary>
        /// The summed lengths, in H's norm, of all that has gone into the point since <see cref="Restart"/>. The
        /// point's rounding error is in proportion to it.
        /// </summary>
        public double Travel;

        /// <summary>The square of the distance from the unconstrained optimum, which is twice the dual cost.</summary>
        public double DualCost => Vectors.Dot(_offset, 0, _offset, Count);

        /// <summary>Makes every row inactive, and clears the rounding error that updates have left.</summary>
        public void Reset(Cholesky hessian)
        {
            hessian.Invert(_basis);
            Count = 0;
        }

        /// <summary>Writes how far each variable can move in a step of unit length in H's norm: √diag(H⁻¹).</summary>
        public void FindReach(double[] reach)
        {
            // Straight after a reset the basis is a lower triangle.
            double[][] basis = _basis;
            for (int i = 0; i < reach.Length; i++)
            {
                double sum = 0;
                for (int j = i; j < basis.Length; j++)
                {
                    double entry = basis[j][i];
                    sum += entry * entry;
                }

                reach[i] = Vectors.Sqrt(sum);
            }
        }

        /// <summary>Sets the point to the minimiser among those that give every active row the value zero.</summary>
        public void Restart(double[] linear)
        {
            int n = Point.Length;
            Array.Clear(Point, 0, n);
            for (int i = 0; i < n; i++)
            {
                double slope = _offset[i] = Vectors.Dot(_basis[i], 0, linear, n);
                if (Count <= i)
                {
                    Vectors.Add(Point, -slope, _basis[i]);
                }
            }

            Travel = Vectors.Norm(_offset);
            Work += n * (2 * n - Count + 1);
        }

        /// <summary>Moves the point so that the active rows' values change by the gaps, which it overwrites.</summary>
        public void Shift(double[] gaps)
        {
            for (int i = 0, at = 0; i < Count; i++, at += i)
            {
                gaps[i] = (gaps[i] - Vectors.Dot(_triangle, at, gaps, i)) / _triangle[at + i];
                Move(i, gaps[i]);
            }

            Work += Column(Count);
        }

        /// <summary>Writes the multipliers that hold the active rows at the point, from a position on.</summary>
        public void FindMultipliers(double[] result, int first) => BackSubstitute(_offset, result, first);

        /// <summary>Writes the weights of the active rows in the combination nearest to the proposed row.</summary>
        public void FindCombination(double[] result) => BackSubstitute(Proposed, result, 0);

        /// <summary>Returns the length of the part of a row that is independent of the active rows.</summary>
        public double Propose(ConstraintMatrix rows, int row)
        {
            double[] proposed = Proposed;
            double sum = 0;
            rows.Transform(row, _basis, proposed);
            for (int i = Count; i < proposed.Length; i++)
            {
                sum += proposed[i] * proposed[i];
            }

            Work += proposed.Length * (rows.EntriesOf(row) + 1);
            return Vectors.Sqrt(sum);
        }

        /// <summary>Makes the proposed row active, and moves the point so that its value changes by the gap.</summary>
        /// <param name="length">What <see cref="Propose"/> returned, which must be positive.</param>
        /// <param name="gap">The row's bound less its value.</param>
        public void Accept(double length, double gap)
        {
            double[][] basis = _basis;
            double[] proposed = Proposed, direction = _spare;
            int n = proposed.Length, k = Count++, largest = k;
            double reciprocal = 1 / length;
            Array.Clear(direction, 0, n);
            for (int i = k; i < n; i++)
            {
                if (proposed[i] != 0)
                {
                    Vectors.Add(direction, reciprocal * proposed[i], basis[i]);
                    largest = Real.Abs(proposed[largest]) < Real.Abs(proposed[i]) ? i : largest;
                    Work += 2 * n;
                }
            }

            // A Householder reflection turns one free basis vector into the direction, and the others away from it.
            // Choosing the nearest one leaves alone all those that the row does not touch.
            double[] mirror = basis[largest];
            double cosine = reciprocal * proposed[largest], sign = cosine < 0 ? -1 : 1;
            double scale = -reciprocal / (sign + cosine);
            basis[largest] = basis[k];
            proposed[largest] = proposed[k];
            Vectors.Add(mirror, sign, direction);
            for (int i = k + 1; i < n; i++)
            {
                if (proposed[i] != 0)
                {
                    Vectors.Add(basis[i], scale * proposed[i], mirror);
                }
            }

            basis[k] = direction;
            _spare = mirror;
            proposed[k] = length;
            Array.Copy(proposed, 0, _triangle, Column(k), k + 1);
            _offset[k] = 0;
            Move(k, gap * reciprocal);
        }

        /// <summary>Makes a row inactive. Givens rotations restore the triangle that its column leaves.</summary>
        public void Remove(int position)
        {
            double[] triangle = _triangle;
            int last = --Count;
            for (int i = position; i < last; i++)
            {
                int next = Column(i + 1);
                double a = triangle[next + i], b = triangle[next + i + 1], length = Vectors.Sqrt(a * a + b * b);
                double cos = a / length, sin = b / length;
                for (int j = i + 1, at = next + i; j <= last; j++, at += j)
                {
                    Rotate(triangle, at, cos, sin);
                }

                Array.Copy(triangle, next, triangle, Column(i), i + 1);
                Rotate(_offset, i, cos, sin);
                Vectors.Rotate(_basis[i], _basis[i + 1], cos, sin);
                Work += 4 * (Point.Length + last - i + 2);
            }

            Move(last, -_offset[last]);
        }

        private static int Column(int index) => index * (index + 1) / 2;

        private static void Rotate(double[] values, int at, double cos, double sin)
        {
            double a = values[at], b = values[at + 1];
            values[at] = cos * a + sin * b;
            values[at + 1] = cos * b - sin * a;
        }

        private void Move(int index, double distance)
        {
            Vectors.Add(Point, distance, _basis[index]);
            _offset[index] += distance;
            Travel += Real.Abs(distance);
            Work += Point.Length;
        }

        private void BackSubstitute(double[] vector, double[] result, int first)
        {
            double[] triangle = _triangle;
            Array.Copy(vector, result, Count);
            for (int i = Count - 1, at = Column(i); i >= first; at -= i, i--)
            {
                // The reciprocal need not wait for the step before, as a division would.
                double value = result[i] *= 1 / triangle[at + i];
                Vectors.Add(result, first, -value, triangle, at + first, i - first);
            }

            Work += Column(Count - first);
        }
    }
}
