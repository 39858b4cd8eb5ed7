using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// The paper's set Zₛ, and V_d along it. The steady inputs (p, r) of propofol and remifentanil that give a potency
    /// lie on the line p + <see cref="Exchange"/>·r = <see cref="Total"/>, where V_d is a parabola in r.
    /// </summary>
    internal sealed class SteadyStates
    {
        /// <summary>The steady input of propofol that does as much as a unit of remifentanil's.</summary>
        public readonly double Exchange;

        /// <summary>On the line, V_d = Curvature·r² + 2·<see cref="Slope"/>·r + a constant.</summary>
        public readonly double Curvature;

        /// <summary>How hard V_d pulls along the line, as a curvature.</summary>
        public readonly double Firmness;

        // A typical steady input, in µg/s. It turns V_d's slope into a curvature.
        private const double TypicalInput = 0.2;

        // A firmer V_d would change no rate that a pump can give, and would only cost the solver its precision.
        private const double MostFirmness = 3e6;

        // Aiming a little under a ceiling keeps the supervisor's own limit from cutting in and out.
        private const double CeilingShare = 0.97;
        private const double NoCeiling = 1e4;

        private readonly Plan _plan;
        private readonly double _propofolGain, _remifentanilGain, _mostPropofolCe, _mostRemifentanilCe, _mostPotency;
        private readonly double _linearSlope, _slopePerTotal, _slopePerReturnFlow, _askedRemifentanilCe;
        private double _propofolReturnFlow, _remifentanilReturnFlow;

        public SteadyStates(Plan plan)
        {
            _plan = plan;
            _propofolGain = plan.Propofol.SteadyGain;
            _remifentanilGain = plan.Remifentanil.SteadyGain;
            _mostPropofolCe = Highest(plan.Propofol);
            _mostRemifentanilCe = plan.IsPropofolAlone ? 0 : Highest(plan.Remifentanil);
            _mostPotency = _mostPropofolCe / plan.Propofol.C50 + _mostRemifentanilCe / plan.Remifentanil.C50;
            _askedRemifentanilCe = plan.Preference is PreferenceKind.Remifentanil or PreferenceKind.Cost
                ? plan.RemifentanilCe
                : 0;

            // Put p = Total − Exchange·r into V_d.
            OffsetCost cost = OffsetCost.Of(plan);
            double e = Exchange = _remifentanilGain / plan.Remifentanil.C50 * plan.Propofol.C50 / _propofolGain;
            double curvature = Real.Max(0, cost.RemifentanilSquared - e * (2 * cost.Cross - e * cost.PropofolSquared));
            double slope = (cost.RemifentanilLinear - e * cost.PropofolLinear) / 2;
            double firmness = curvature + Real.Abs(slope) / TypicalInput;
            double weight =
                MostFirmness < plan.PreferenceWeight * firmness ? MostFirmness / firmness : plan.PreferenceWeight;
            Firmness = weight * firmness;
            Curvature = weight * curvature;
            _linearSlope = weight * slope;
            _slopePerTotal = weight * (cost.Cross - e * cost.PropofolSquared);

            // The input that holds a concentration falls as drug comes back from the tissues.
            _slopePerReturnFlow = plan.Preference == PreferenceKind.Remifentanil ? Curvature : 0;
        }

        public double Total, Slope;

        /// <summary>The steady inputs at which the ceilings, and remifentanil's floor, are reached.</summary>
        public double MostPropofol, LeastRemifentanil, MostRemifentanil;

        /// <summary>
        /// Whether the ceilings keep the potency out of reach. The line is then the nearest that they allow.
        /// </summary>
        public bool Limited;

        /// <summary>The concentration of remifentanil at V_d's minimum on the line, within the limits.</summary>
        public double PreferredRemifentanilCe =>
            _remifentanilGain * (PreferredRemifentanil() + _remifentanilReturnFlow);

        /// <summary>Propofol's concentration there.</summary>
        public double PreferredPropofolCe =>
            Real.Max(0, _propofolGain * (Total - Exchange * PreferredRemifentanil() + _propofolReturnFlow));

        /// <summary>
        /// Places the line. A steady input v then holds the concentration SteadyGain·(v + return flow).
        /// </summary>
        /// <param name="potency">Ce_p/Ce50_p + Ce_r/Ce50_r, with the nominal Ce50s.</param>
        /// <param name="propofolReturnFlow">What the tissues give back, in mg/s: the paper's −m.</param>
        /// <param name="remifentanilReturnFlow">The same in µg/s.</param>
        public void Set(double potency, double propofolReturnFlow, double remifentanilReturnFlow)
        {
            Plan plan = _plan;
            _propofolReturnFlow = propofolReturnFlow;
            _remifentanilReturnFlow = remifentanilReturnFlow;
            Limited = _mostPotency < potency;
            Total = (Limited ? _mostPotency : potency) * plan.Propofol.C50 / _propofolGain
                - propofolReturnFlow - Exchange * remifentanilReturnFlow;
            Slope = _linearSlope + _slopePerTotal * Total + _slopePerReturnFlow * remifentanilReturnFlow;

            // Analgesia that the clinician has asked for does not give way, unless it alone is more than enough.
            double asked = Real.Min(_askedRemifentanilCe, potency * plan.Remifentanil.C50);
            double leastCe = Real.Min(Real.Max(plan.RemifentanilFloorCe, asked), _mostRemifentanilCe);
            MostPropofol = _mostPropofolCe / _propofolGain - propofolReturnFlow;
            LeastRemifentanil = leastCe / _remifentanilGain - remifentanilReturnFlow;
            MostRemifentanil = _mostRemifentanilCe / _remifentanilGain - remifentanilReturnFlow;
        }

        private static double Highest(DrugPlan drug) => drug.CeilingCe == 0 ? NoCeiling : CeilingShare * drug.CeilingCe;

        private double PreferredRemifentanil()
        {
            double withoutPropofol = (Total + _propofolReturnFlow) / Exchange;
            double best = 0 < Curvature ? -Slope / Curvature : Slope < 0 ? withoutPropofol : LeastRemifentanil;
            best = Real.Clamp(best, (Total - MostPropofol) / Exchange, withoutPropofol);
            return Real.Clamp(best, LeastRemifentanil, MostRemifentanil);
        }
    }
}
