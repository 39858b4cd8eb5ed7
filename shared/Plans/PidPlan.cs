namespace NanoTiva.Plans
{
    /// <summary>A PID's gain, in mg/s for each point of BIS, and its integral and derivative times.</summary>
    internal sealed class PidGains
    {
        public double Gain, TiSeconds, TdSeconds;

        public PidGains(double gain, double tiSeconds, double tdSeconds)
        {
            Gain = gain;
            TiSeconds = tiSeconds;
            TdSeconds = tdSeconds;
        }

        public void Serialize(PlanCodec codec)
        {
            Gain = codec.Positive(Gain);
            TiSeconds = codec.Positive(TiSeconds);
            TdSeconds = codec.NonNegative(TdSeconds);
        }
    }

    /// <summary>
    /// Either PID's two sets of gains. They start as those of Aubouin-Pairault et al. 2024, which is what a plan of
    /// format 1 means, since it holds none.
    /// </summary>
    internal sealed class PidPlan
    {
        public PidGains Induction = new(0.03595, 1344, 8.235), Maintenance = new(0.04036, 519.9, 3.818);

        public int InductionSeconds = 598;

        public void Serialize(PlanCodec codec)
        {
            Induction.Serialize(codec);
            Maintenance.Serialize(codec);
            InductionSeconds = (int)codec.Number(InductionSeconds, 1, 86_400);
        }
    }
}
