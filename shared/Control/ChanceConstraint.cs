using System;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// The bound on propofol in induction: the highest rate for this period after which the chance of going too deep,
    /// by the estimator's weights, is at most the plan's risk. The monitor lags and propofol cannot be taken back, so
    /// this is what protects a patient who responds faster or more strongly than most.
    /// </summary>
    internal sealed class ChanceConstraint
    {
        /// <summary>Too deep is this far below the target, at any time in the next three minutes.</summary>
        public const double DepthBis = 15;

        // The effect sites are predicted at every half minute of that time.
        private const int Times = 6, SpacingSeconds = 30;

        // A prediction has a weight for the plasma, the two tissues, the effect site itself, and this period's rate.
        private const int Site = 3, Rate = DrugPlan.States, RowLength = DrugPlan.RowLength;

        // The pump's range is divided into this many steps, and the bound is rounded down to one of them.
        private const int Steps = 32;

        private readonly ResponseEstimator _estimator;
        private readonly DrugModel _propofol;
        private readonly double _risk, _mostRate;
        private readonly double[] _rows = new double[EffectSites.Count * Times * RowLength];

        // For the effect site in hand, at each time: the potency if no more is given, and what each mg/s adds to it.
        private readonly double[] _coasting = new double[Times], _perRate = new double[Times];

        // For each step of the range: the weight of the candidates whose own bound falls within it.
        private readonly double[] _weightByStep = new double[Steps];

        public ChanceConstraint(Plan plan, ResponseEstimator estimator, DrugModel propofol)
        {
            _estimator = estimator;
            _propofol = propofol;
            _risk = plan.Estimator.Risk;
            _mostRate = plan.Propofol.Tracking.MaxInput;
            for (int cause = 0; cause < RowLength; cause++)
            {
                FillResponses(plan, cause);
            }
        }

        /// <summary>In mg/s.</summary>
        /// <param name="targetBis">The BIS to hold.</param>
        /// <param name="remifentanilPotency">What remifentanil is expected to add meanwhile.</param>
        public double MostRate(double targetBis, double remifentanilPotency)
        {
            double[] weightByStep = _weightByStep;
            Array.Clear(weightByStep, 0, Steps);
            for (int site = 0; site < EffectSites.Count; site++)
            {
                TallyCandidates(site, targetBis - DepthBis, Predict(site, remifentanilPotency));
            }

            // The nudge keeps a risk of 1 from being exceeded by rounding.
            double endangered = -PlanCodec.Small;
            int step = 0;
            while (step < Steps && (endangered += weightByStep[step]) < _risk)
            {
                step++;
            }

            return _mostRate * step / Steps;
        }

        // The responses to one unit of one cause, with everything else at zero.
        private void FillResponses(Plan plan, int cause)
        {
            var model = new DrugModel(plan.Propofol)
            {
                Plasma = cause == 0 ? 1 : 0,
                FastTissue = cause == 1 ? 1 : 0,
                SlowTissue = cause == 2 ? 1 : 0,
            };
            var sites = new EffectSites(plan);
            sites.Advance(model.Plasma, 0);
            for (int site = 0; site < EffectSites.Count; site++)
            {
                sites.Levels[site] = cause == Site ? 1 : 0;
            }

            for (int second = 1; second <= Times * SpacingSeconds; second++)
            {
                model.Advance(cause == Rate && second <= plan.PeriodSeconds ? 1 : 0);
                sites.Advance(model.Plasma, 0);
                for (int site = 0; site < EffectSites.Count && second % SpacingSeconds == 0; site++)
                {
                    int row = site * Times + second / SpacingSeconds - 1;
                    _rows[row * RowLength + cause] = sites.Levels[site] / plan.Propofol.C50;
                }
            }
        }

        // Gives the highest potency that the fastest rate would lead to.
        private double Predict(int site, double remifentanilPotency)
        {
            double[] rows = _rows;
            double plasma = _propofol.Plasma, fast = _propofol.FastTissue, slow = _propofol.SlowTissue;
            double level = _estimator.Sites.Levels[site], peak = 0;
            for (int time = 0, at = site * Times * RowLength; time < Times; time++, at += RowLength)
            {
                double coasting = _coasting[time] = remifentanilPotency
                    + rows[at] * plasma + rows[at + 1] * fast + rows[at + 2] * slow + rows[at + Site] * level;
                double dosed = coasting + _mostRate * (_perRate[time] = rows[at + Rate]);
                peak = peak < dosed ? dosed : peak;
            }

            return peak;
        }

        // Adds each candidate's weight to the step that holds the highest rate which it can take.
        private void TallyCandidates(int site, double deepBis, double peak)
        {
            Candidates candidates = _estimator.Candidates;
            double[] weights = _estimator.Weights, offsets = _estimator.Offsets, transients = _estimator.Transients;
            double[] half = candidates.HalfPotency, coasting = _coasting, perRate = _perRate;
            int i = site * Candidates.Slopes * Candidates.Sensitivities;
            for (int slope = 0; slope < Candidates.Slopes; slope++)
            {
                for (int j = 0; j < Candidates.Sensitivities; j++, i++)
                {
                    double fromDrugs = deepBis - offsets[i] - transients[i];
                    double tolerated = half[j] * candidates.RelativePotencyFor(slope, fromDrugs), rate = _mostRate;
                    for (int time = 0; time < Times && tolerated < peak && 0 < rate; time++)
                    {
                        double room = tolerated - coasting[time];
                        rate = room <= 0 ? 0 : room < rate * perRate[time] ? room / perRate[time] : rate;
                    }

                    if (rate < _mostRate)
                    {
                        _weightByStep[(int)(rate / _mostRate * (Steps - PlanCodec.Small))] += weights[i];
                    }
                }
            }
        }
    }
}
