using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class LearntEffectSiteTests
{
    [TestMethod]
    [DataRow(0)]
    [DataRow(25)]
    public void A_restored_site_is_close_during_the_delay_and_exact_after_it(int delaySeconds)
    {
        Plan plan = PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, Demographics.Paper));
        var model = new DrugModel(plan.Propofol);
        LearntEffectSite kept = new(model, delaySeconds, 0), restored = new(model, delaySeconds, 0);
        kept.Learn(0, 0.2);
        restored.Learn(0, 0.2);
        for (int second = 0; second < 70; second++)
        {
            model.Advance(1);
            kept.Advance();
        }

        var tape = new Tape();
        kept.Serialize(tape);
        tape.Plays = true;
        restored.Serialize(tape);

        for (int second = 0; second < 40; second++)
        {
            kept.LookBack();
            restored.LookBack();
            double share = second == 0 || second >= delaySeconds ? 1e-12 : 0.05;
            Assert.AreEqual(1, restored.DelayedPotency / kept.DelayedPotency, share);
            model.Advance(1);
            kept.Advance();
            restored.Advance();
        }
    }

    private sealed class Tape : StateCodec
    {
        private readonly Queue<double> numbers = new();

        public bool Plays { get; set; }

        public override double Number(double value)
        {
            numbers.Enqueue(value);
            return Plays ? numbers.Dequeue() : value;
        }
    }
}
