namespace NanoTiva.Firmware.Devices
{
    /// <summary>A volume that rises at a set rate until a set time, and then stays.</summary>
    internal sealed class VolumeRamp
    {
        /// <summary>The volume at <see cref="FromMs"/>.</summary>
        public double Ml;

        public double MlPerMs;
        public long FromMs = Polling.LongAgoMs, UntilMs = Polling.LongAgoMs;

        public double At(long atMs)
        {
            long endMs = atMs < UntilMs ? atMs : UntilMs;
            return endMs > FromMs ? Ml + (MlPerMs * (endMs - FromMs)) : Ml;
        }

        /// <summary>Changes the rate from this time on, and keeps the volume so far.</summary>
        public void SetRate(double mlPerMs, long atMs) => Restart(At(atMs), mlPerMs, atMs < FromMs ? FromMs : atMs);

        public void Restart(double ml, double mlPerMs, long atMs)
        {
            Ml = ml;
            MlPerMs = mlPerMs;
            FromMs = atMs;
        }

        public void EndBy(long atMs) => UntilMs = atMs < UntilMs ? atMs : UntilMs;
    }
}
