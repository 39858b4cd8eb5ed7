using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// Stands in for a law that is not in the plan. It asks for whatever rates it was last given: none at first, and
    /// the logged ones in a replay.
    /// </summary>
    internal sealed class GivenRates : DosingLaw
    {
        public override QpStatus Step(double targetBis) => QpStatus.Optimal;
    }
}
