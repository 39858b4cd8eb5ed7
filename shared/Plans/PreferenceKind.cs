namespace NanoTiva.Plans
{
    /// <summary>How the clinician chooses among the drug mixes that all give the target BIS.</summary>
    internal enum PreferenceKind
    {
        /// <summary>A ratio of pump rates, (µg/s of remifentanil) / (mg/s of propofol).</summary>
        Ratio = 0,

        /// <summary>A remifentanil effect-site concentration to hold; propofol does the rest.</summary>
        Remifentanil = 1,

        /// <summary>The mix that costs least.</summary>
        Cost = 2,
    }
}
