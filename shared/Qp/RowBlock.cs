namespace NanoTiva.Qp
{
    /// <summary>
    /// A group of two-sided constraint rows, lower ≤ a·x ≤ upper, as the dual method sees them. With multipliers λ
    /// the rows take their values at the unconstrained optimum, plus G·λ, plus a pull from the other block along
    /// <see cref="Link"/>. G is the Gram matrix A·H⁻¹·Aᵀ.
    /// </summary>
    internal abstract class RowBlock
    {
        /// <summary>Stands for an absent bound: nanoCLR takes the two infinities for equal.</summary>
        public const double Unbounded = 1e30;

        /// <summary>The Gram matrix between the two blocks is coupling·Link₁·Link₂ᵀ.</summary>
        public readonly double[] Link;

        /// <summary>The most rows that can be independent: the number of variables that they touch.</summary>
        public readonly int Rank;

        protected RowBlock(int rows, int rank)
        {
            Link = new double[rows];
            Rank = rank;
        }

        /// <summary>A bound on the work of one <see cref="Evaluate"/>.</summary>
        public abstract int MostWork { get; }

        /// <summary>A row's lower (+1) or upper (−1) bound, less its value at the unconstrained optimum.</summary>
        public abstract double Gap(int row, int side);

        /// <summary>Writes a row's Gram entries with each active row, and returns the entry with itself.</summary>
        public abstract double GramColumn(WorkingSet set, int row, double[] column);

        /// <summary>
        /// Finds the rows' values under the set's multipliers, and tells the set of those that are violated. It
        /// returns a number that is finite only if all the values are.
        /// </summary>
        public abstract double Evaluate(WorkingSet set, double pull);
    }
}
