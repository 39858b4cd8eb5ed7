namespace NanoTiva.Plans
{
    /// <summary>
    /// Brings plans of formats 1 and 2 to the present law. They keep their patient, models, limits, preference and LQR
    /// law. They gain the default estimator and weight of V_d, and their terminal sets are worked out.
    /// </summary>
    internal static class EarlierPlans
    {
        /// <summary>
        /// Passes over the tuning of an estimator that no longer exists, and keeps the assumed delay.
        /// </summary>
        public static void ReadEstimator(PlanCodec codec, Plan plan)
        {
            bool first = codec.Format == 1;
            codec.Numbers(null, first ? 15 : 19);
            int delay = codec.Whole(0, 0, EstimatorPlan.MaxDelaySeconds);
            codec.Numbers(null, first ? 3 : 21);

            // A delay that the user stated still holds. The default one belonged to the tuning.
            plan.Estimator = MpcDefaults.Estimator(plan.Controller);
            if (plan.Controller != ControllerKind.Clinical || delay != (first ? 15 : 13))
            {
                plan.Estimator.DelaySeconds = delay;
            }
        }

        /// <summary>Format 1 lists the terminal set's steps, KΦᵏ for each row, and the impulse response.</summary>
        public static void ReadGainsOfFormat1(PlanCodec codec, TrackingPlan tracking, int horizon)
        {
            int rows = codec.Whole(0, horizon, byte.MaxValue), lastStep = horizon - 1;
            for (int i = horizon; i < rows; i++)
            {
                lastStep = codec.Whole(0, lastStep + 1, byte.MaxValue);
            }

            tracking.PlasmaGain = codec.Numbers(null, rows)[0];
            tracking.EffectGain = codec.Numbers(null, rows)[0];
            codec.Numbers(null, lastStep + 1);
        }

        /// <summary>Works out what an MPC's plan lacks, once its stored fields have been read.</summary>
        public static void Complete(Plan plan)
        {
            if (plan.Controller == ControllerKind.Clinical)
            {
                SlowDown(plan.Propofol.Tracking, MpcDefaults.LabelledPropofolMgPerSecond(plan.AgeYears, plan.WeightKg));
                SlowDown(
                    plan.Remifentanil.Tracking,
                    MpcDefaults.LabelledRemifentanilUgPerSecond(plan.AgeYears, plan.WeightKg));
            }

            TerminalSet.Fill(plan.Propofol, plan.PeriodSeconds);
            TerminalSet.Fill(plan.Remifentanil, plan.PeriodSeconds);
        }

        // Scaling all the bounds together scales the feasible states with them, so the plan stays feasible throughout.
        private static void SlowDown(TrackingPlan tracking, double labelledRate)
        {
            if (labelledRate < tracking.MaxInput)
            {
                double share = labelledRate / tracking.MaxInput;
                tracking.MinInput *= share;
                tracking.MinSteadyInput *= share;
                tracking.MaxSteadyInput *= share;
                tracking.MaxInput = labelledRate;
            }
        }
    }
}
