namespace NanoTiva.Plans
{
    /// <summary>
    /// The form of V_d, the cost by which the MPC chooses among the steady states that give the target.
    /// </summary>
    internal enum PreferenceKind
    {
        /// <summary>A ratio of pump rates, (µg/s of remifentanil) / (mg/s of propofol).</summary>
        Ratio = 0,

        /// <summary>A remifentanil effect-site concentration to hold; propofol does the rest.</summary>
        Remifentanil = 1,

        /// <summary>The mix that costs least.</summary>
        Cost = 2,

        /// <summary>The user's own quadratic and linear terms.</summary>
        Custom = 3,
    }
}
