using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// Target-controlled infusion, as in ordinary practice: it takes each effect site of the nominal model to a level
    /// and holds it there. It does not read BIS.
    /// </summary>
    internal sealed class EffectSiteInfusion : DosingLaw
    {
        // Steering by the peak makes the rate pulse near the level, so from here the plasma is held instead.
        private const double NearShare = 0.05;

        // Eleveld et al., Br J Anaesth 2018;120:942: BIS = E0 / (1 + (Ce/Ce50)^γ), steeper below Ce50 than above.
        private const double E0 = 93, C50At35 = 3.08, C50PerYear = -0.00635, LightGamma = 1.89, DeepGamma = 1.47;

        private readonly Plan _plan;
        private readonly DrugModel _propofol, _remifentanil;

        public EffectSiteInfusion(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _propofol = propofol;
            _remifentanil = remifentanil;
        }

        public override QpStatus Step(double targetBis)
        {
            double c50 = C50At35 * Real.Exp(C50PerYear * (_plan.AgeYears - 35));
            double gamma = targetBis < E0 / 2 ? DeepGamma : LightGamma;
            PropofolMgPerSecond = RateFor(_propofol, c50 * HillCurve.Potency(E0 - targetBis, E0, gamma));
            RemifentanilUgPerSecond = RateFor(_remifentanil, _plan.RemifentanilCe);
            return QpStatus.Optimal;
        }

        private double RateFor(DrugModel model, double level)
        {
            DrugPlan drug = model.Plan;
            if (Real.Abs(model.Effect - level) < NearShare * level)
            {
                return level / drug.SteadyGain + model.Compensation
                    + drug.CentralLitres * (level - model.Plasma) / _plan.PeriodSeconds;
            }

            // Shafer and Gregg 1992: the most that can be given now without the effect site's peak passing the level.
            return drug.RateUnderPeak(
                drug.MaxRatePerSecond, level, model.Plasma, model.FastTissue, model.SlowTissue, model.Effect);
        }
    }
}
