using System;

namespace NanoTiva.Qp
{
    /// <summary>
    /// L·D·Lᵀ of the Gram matrix of one block's active rows, updated as rows come and go. Two vectors are kept
    /// multiplied by L⁻¹ through every update, so a solve needs only its backward half.
    /// Arrays are copied to locals, since the interpreter pays for every instruction.
    /// </summary>
    internal sealed class GramFactor
    {
        /// <summary>L⁻¹ times the active rows' links.</summary>
        public readonly double[] Link;

        /// <summary>L⁻¹ times the right-hand side.</summary>
        public readonly double[] Right;

        /// <summary>A new row's Gram column, which <see cref="Propose"/> multiplies by L⁻¹.</summary>
        public readonly double[] Column;

        // Without the diagonal of ones.
        private readonly double[][] _lower;
        private readonly double[] _diagonal;
        private readonly double[] _beta;

        public GramFactor(int capacity)
        {
            // One spare row holds a candidate while it is tested for independence.
            _lower = new double[capacity + 1][];
            for (int i = 0; i <= capacity; i++)
            {
                _lower[i] = new double[i];
            }

            _diagonal = new double[capacity + 1];
            Column = new double[capacity];
            _beta = new double[capacity];
            Link = new double[capacity + 1];
            Right = new double[capacity + 1];
        }

        public int Count;

        /// <summary>Multiply-adds and divisions since the solver last cleared it.</summary>
        public int Work;

        /// <summary>Linkᵀ·D⁻¹·Link and Linkᵀ·D⁻¹·Right.</summary>
        public double LinkByLink, LinkByRight;

        /// <summary>Replaces <see cref="Right"/> by L⁻¹·Right.</summary>
        public void ForwardSubstitute()
        {
            double[][] lower = _lower;
            double[] right = Right;
            int n = Count;
            for (int i = 1; i < n; i++)
            {
                double[] row = lower[i];
                double sum = right[i];
                for (int j = 0; j < i; j++)
                {
                    sum -= row[j] * right[j];
                }

                right[i] = sum;
            }

            Work += n * (n - 1) / 2;
            SumLinks();
        }

        /// <summary>Works out the factor's next row and returns its pivot.</summary>
        public double Propose(double pivot, double link, double right)
        {
            double[][] lower = _lower;
            double[] column = Column, diagonal = _diagonal, links = Link, rights = Right;
            int n = Count;
            double[] next = lower[n];
            for (int i = 0; i < n; i++)
            {
                double[] row = lower[i];
                double sum = column[i];
                for (int j = 0; j < i; j++)
                {
                    sum -= row[j] * column[j];
                }

                double entry = sum / diagonal[i];
                column[i] = sum;
                next[i] = entry;
                pivot -= entry * sum;
                link -= entry * links[i];
                right -= entry * rights[i];
            }

            diagonal[n] = pivot;
            links[n] = link;
            rights[n] = right;
            Work += n * (n - 1) / 2 + 4 * n;
            return pivot;
        }

        /// <summary>Takes in the row last proposed, whose pivot must be positive.</summary>
        public void Accept()
        {
            int n = Count++;
            double weight = Link[n] / _diagonal[n];
            LinkByLink += weight * Link[n];
            LinkByRight += weight * Right[n];
        }

        /// <summary>
        /// Deletes a row and column. What follows it takes a rank-one update, by method C1 of Gill, Golub, Murray
        /// and Saunders (1974).
        /// </summary>
        public void Remove(int position)
        {
            double[][] lower = _lower;
            double[] diagonal = _diagonal, p = Column, beta = _beta, links = Link, rights = Right;
            int n = --Count;
            double alpha = diagonal[position], link = links[position], right = rights[position];
            for (int i = position; i < n; i++)
            {
                double[] row = lower[i + 1], above = lower[i];
                double v = row[position];
                Array.Copy(row, above, position);
                for (int j = position; j < i; j++)
                {
                    double old = row[j + 1];
                    v -= p[j] * old;
                    above[j] = old + beta[j] * v;
                }

                double before = diagonal[i + 1];
                double after = before + alpha * v * v;
                double b = alpha * v / after;
                alpha *= before / after;
                link -= b * (links[i] = links[i + 1] + v * link);
                right -= b * (rights[i] = rights[i + 1] + v * right);
                diagonal[i] = after;
                p[i] = v;
                beta[i] = b;
            }

            int moved = n - position;
            Work += moved * (moved - 1) + 9 * moved;
            SumLinks();
        }

        /// <summary>result = L⁻ᵀ·D⁻¹·(vector − pull·Link).</summary>
        public void BackSubstitute(double[] vector, double pull, double[] result)
        {
            double[][] lower = _lower;
            double[] diagonal = _diagonal, links = Link;
            int n = Count;
            for (int i = 0; i < n; i++)
            {
                result[i] = (vector[i] - pull * links[i]) / diagonal[i];
            }

            for (int i = n - 1; i > 0; i--)
            {
                double[] row = lower[i];
                double value = result[i];
                for (int j = i; j != 0;)
                {
                    result[--j] -= row[j] * value;
                }
            }

            Work += n * (n - 1) / 2 + 2 * n;
        }

        private void SumLinks()
        {
            double[] diagonal = _diagonal, links = Link, rights = Right;
            double byLink = 0, byRight = 0;
            for (int i = Count; i != 0;)
            {
                double link = links[--i], weight = link / diagonal[i];
                byLink += weight * link;
                byRight += weight * rights[i];
            }

            LinkByLink = byLink;
            LinkByRight = byRight;
            Work += 3 * Count;
        }
    }
}
