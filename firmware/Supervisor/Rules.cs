namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Names the rules by which this firmware decides, so that a log or a checkpoint can say so.</summary>
    internal static class Rules
    {
        /// <summary>The rules of every log in format 1.</summary>
        public const int OfFormat1 = 1;

        /// <summary>
        /// A digest of the decisions and the stored state in a fixed set of cases. A test works it out, so a change to
        /// the supervisor, a law or the solver that shows in those cases cannot pass without changing it.
        /// </summary>
        public const int Id = 0x0DDD772;
    }
}
