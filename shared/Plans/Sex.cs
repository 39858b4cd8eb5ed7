namespace NanoTiva.Plans
{
    /// <summary>The sex covariate of the kinetic models, numbered by initial: libraries disagree on 0 and 1.</summary>
    public enum Sex
    {
        /// <summary>A woman.</summary>
        Female = 'F',

        /// <summary>A man.</summary>
        Male = 'M',
    }
}
