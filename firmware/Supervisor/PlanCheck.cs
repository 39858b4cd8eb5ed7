using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// A right checksum shows that a plan arrived whole. This shows that its numbers can be dosed by.
    /// </summary>
    internal static class PlanCheck
    {
        private const double MostMlPerHour = 9999;
        private const double Rounding = 1e-9;

        /// <exception cref="PlanException">The bytes are not a plan, or not one that can be run.</exception>
        public static Plan Read(byte[] bytes)
        {
            Plan plan = Plan.FromBytes(bytes);
            Check(plan.Propofol);
            Check(plan.Remifentanil);
            return plan;
        }

        private static void Check(DrugPlan drug)
        {
            double mlPerHour = drug.ToMlPerHour(drug.MaxRatePerSecond);
            if (mlPerHour < 2 * PumpSpeed.MinMlPerHour(drug.BoreMm) + 0.002 || MostMlPerHour < mlPerHour)
            {
                throw new PlanException("The plan's highest rate is not one that the pump can be set to.");
            }

            // The rate's weight in the plasma's row is nearly 1/V1, since little leaves within a second.
            double keptShare = drug.Transition[DrugPlan.States] * drug.CentralLitres;
            if (keptShare < 0.5 || 1 < keptShare || !OnlyMixes(drug.Transition) || !OnlyMixes(drug.PeakRows))
            {
                throw new PlanException("The plan's drug model is not physically possible.");
            }
        }

        // A later concentration is a blend of the present ones, less what is cleared, plus some of what is given.
        private static bool OnlyMixes(double[] rows)
        {
            for (int i = 0; i < rows.Length; i += DrugPlan.RowLength)
            {
                double a = rows[i], b = rows[i + 1], c = rows[i + 2], d = rows[i + 3], given = rows[i + 4];
                if (a < 0 || b < 0 || c < 0 || d < 0 || given <= 0 || 1 + Rounding < a + b + c + d)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
