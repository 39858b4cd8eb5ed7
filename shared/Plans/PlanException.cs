using System;

namespace NanoTiva.Plans
{
    /// <summary>Bytes that were offered as a plan are not one. The message says why.</summary>
    public sealed class PlanException : Exception
    {
        internal PlanException(string message)
            : base(message)
        {
        }
    }
}
