namespace NanoTiva.Qp
{
    /// <summary>How a solve ended. Only <see cref="Optimal"/> comes with a solution.</summary>
    public enum QpStatus
    {
        /// <summary>The optimality conditions hold.</summary>
        Optimal = 0,

        /// <summary>No point meets all the constraints.</summary>
        Infeasible = 1,

        /// <summary>The cap on work was reached. The next solve carries on from this one's progress.</summary>
        WorkLimit = 2,

        /// <summary>The data or a result held a NaN, or an infinity anywhere but in a bound.</summary>
        NotFinite = 3,

        /// <summary>The Hessian is not positive definite.</summary>
        NotConvex = 4,

        /// <summary>Rounding error hid the answer: neither a solution nor infeasibility passed its check.</summary>
        IllConditioned = 5,

        /// <summary>The Hessian is neither symmetric nor one triangle of a symmetric matrix.</summary>
        NotSymmetric = 6,
    }
}
