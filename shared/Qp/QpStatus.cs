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

        /// <summary>The data, or a result computed from them, held a NaN or an infinity.</summary>
        NotFinite = 3,

        /// <summary>The Hessian is not positive definite.</summary>
        NotConvex = 4,

        /// <summary>The constraints are so nearly dependent that the answer failed its final check.</summary>
        IllConditioned = 5,
    }
}
