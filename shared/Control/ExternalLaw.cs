using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>A control law that runs outside the firmware, and so keeps its memory over a restart.</summary>
    internal interface IControlProgram
    {
        /// <summary>What follows is a new case, with no drug history.</summary>
        void BeginCase();

        void Advance();

        void Observe(double bis);

        /// <summary>Sets the law's two rates.</summary>
        void Step(ExternalLaw law, double targetBis);
    }

    /// <summary>
    /// Passes on to a program what any law is told. In a replay there is no program, and the logged answers are put
    /// in the rates before each step.
    /// </summary>
    internal sealed class ExternalLaw : DosingLaw
    {
        public readonly DrugModel Propofol, Remifentanil;

        public ExternalLaw(DrugModel propofol, DrugModel remifentanil)
        {
            Propofol = propofol;
            Remifentanil = remifentanil;
        }

        public IControlProgram Program;

        public override void Advance() => Program?.Advance();

        public override void Observe(double bis, int seconds, double targetBis) => Program?.Observe(bis);

        public override QpStatus Step(double targetBis)
        {
            Program?.Step(this, targetBis);
            return QpStatus.Optimal;
        }

        // A restart counts again what was given after the checkpoint, so the totals must go back to it too.
        public override void Serialize(StateCodec codec)
        {
            Propofol.Given = codec.Number(Propofol.Given);
            Remifentanil.Given = codec.Number(Remifentanil.Given);
        }
    }
}
