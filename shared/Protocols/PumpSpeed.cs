namespace NanoTiva.Protocols
{
    /// <summary>The flows that the NE-1000's slowest and fastest plunger speeds give in a syringe.</summary>
    internal static class PumpSpeed
    {
        public static double MinMlPerHour(double boreMm)
        {
            return 0.03303e-3 * boreMm * boreMm;
        }

        public static double MaxMlPerHour(double boreMm)
        {
            return 2.4036 * boreMm * boreMm;
        }
    }
}
