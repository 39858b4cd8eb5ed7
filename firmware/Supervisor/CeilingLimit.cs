using NanoTiva.Control;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// The limit that keeps the model's effect site under a ceiling, whatever the optimiser asks for.
    /// </summary>
    internal static class CeilingLimit
    {
        // Covers a peak that falls between two rows, and the pump's rounding of a rate to four digits.
        private const double Margin = 0.99;

        // Covers a bolus that the model has placed up to a second early, and so shows falling too soon.
        private const double PresentMargin = 0.997;

        /// <summary>
        /// The most of a rate that keeps the peak under the ceiling, even if the firmware dies at the end of the
        /// period and the pump runs on to its time-out.
        /// </summary>
        /// <param name="excess">Drug that may have been given as well, or null.</param>
        /// <param name="unreported">A dose that may just have been given, and is in neither model yet.</param>
        public static double Apply(
            DrugModel model, DrugModel excess, double rate, double ceiling, int periodSeconds, double unreported = 0)
        {
            double limit = Margin * ceiling;
            double plasma = model.Plasma + unreported / model.Plan.CentralLitres;
            double fast = model.FastTissue, slow = model.SlowTissue, effect = model.Effect;
            if (excess != null && excess.Plasma != 0)
            {
                plasma += excess.Plasma;
                fast += excess.FastTissue;
                slow += excess.SlowTissue;
                effect += excess.Effect;
            }

            // No compartment rises above the highest, so far from the ceiling the rows need not be read.
            double added = rate * (periodSeconds + DrugPlan.OverrunSeconds) / model.Plan.CentralLitres;
            if (plasma + added < limit && fast + added < limit && slow + added < limit && effect + added < limit)
            {
                return rate;
            }

            // The rows begin after the period, by when a level that is over the ceiling now may be back under it.
            if (!(effect < PresentMargin * ceiling))
            {
                return 0;
            }

            return model.Plan.RateUnderPeak(rate, limit, plasma, fast, slow, effect);
        }
    }
}
