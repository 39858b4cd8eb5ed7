namespace NanoTiva.Qp
{
    /// <summary>
    /// A group of two-sided constraint rows, Lower ≤ a·x ≤ Upper, as the dual method sees them. With multipliers λ
    /// the rows take the values Free + Gram·λ, plus a pull from the other block along Link.
    /// </summary>
    internal sealed class RowBlock
    {
        /// <summary>Stands for an absent bound: nanoCLR takes the two infinities for equal.</summary>
        public const double Unbounded = 1e30;

        /// <summary>A·H⁻¹·Aᵀ of these rows. Only its lower triangle is kept, to fit a small board's heap.</summary>
        public readonly double[][] Gram;

        /// <summary>The Gram matrix between the two blocks is coupling·Link₁·Link₂ᵀ.</summary>
        public readonly double[] Link;

        public readonly double[] Lower;
        public readonly double[] Upper;

        /// <summary>The rows' values at the unconstrained optimum. This is what changes from solve to solve.</summary>
        public readonly double[] Free;

        /// <summary>The rows' values at the solution.</summary>
        public readonly double[] Values;

        /// <summary>
        /// The most rows that can be independent, which is at most the number of variables they touch.
        /// </summary>
        public readonly int Rank;

        public RowBlock(double[][] gram, double[] link, double[] lower, double[] upper, int rank)
        {
            Gram = gram;
            Link = link;
            Lower = lower;
            Upper = upper;
            Rank = rank;
            Free = new double[gram.Length];
            Values = new double[gram.Length];
        }
    }
}
