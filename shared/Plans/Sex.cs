namespace NanoTiva.Plans
{
    /// <summary>The sex covariate of the kinetic models, numbered by initial: libraries disagree on 0 and 1.</summary>
    internal enum Sex
    {
        Female = 'F',
        Male = 'M',
    }
}
