using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>What turns readings and the drug models into the two rates to ask for.</summary>
    internal abstract class DosingLaw
    {
        /// <summary>The result of the last step that was optimal.</summary>
        public double PropofolMgPerSecond, RemifentanilUgPerSecond;

        /// <summary>
        /// Whether the pumps are following this law. While they are not, the law still sees each reading, so that it
        /// can take over smoothly, but it neither learns from the reading nor integrates its error.
        /// </summary>
        public bool InCharge = true;

        /// <summary>One second has passed, and the drug models have been advanced through it.</summary>
        public virtual void Advance()
        {
        }

        /// <summary>A valid reading that stands for this many seconds.</summary>
        public virtual void Observe(double bis, int seconds, double targetBis)
        {
        }

        public abstract QpStatus Step(double targetBis);

        /// <summary>Something else has set the rates for a while, and this was its last for propofol.</summary>
        public virtual void TakeOver(double propofolMgPerSecond)
        {
        }

        /// <summary>Lists all that the law carries from one second to the next, apart from the drug models.</summary>
        public virtual void Serialize(StateCodec codec)
        {
        }
    }
}
