using System.Reflection;
using NanoTiva.Firmware.Devices;
using static NanoTiva.Firmware.Devices.PumpPhase;

namespace NanoTiva.Tests.Search;

[TestClass]
internal sealed class PumpSearchTests
{
    // For each property, a bug: what it does to the machine after an event, given the phase before it.
    private static readonly Dictionary<string, Action<PumpMachine, PumpPhase>> Bugs = new()
    {
        // A change of rate is finished before a stop is sent.
        [PumpWorld.StopHolds] = (m, before) =>
            m.Phase = before == ProvingChange && m.Goal == PumpGoal.Stop ? ProvingChange : m.Phase,

        // A stop of our own wipes out the key.
        [PumpWorld.KeyHolds] = (m, before) => m.Key = before != Stopping && m.Phase == Stopping ? StopKey.None : m.Key,

        // A setting is taken as made once its write has been sent.
        [PumpWorld.TimeOutIsLive] = (m, before) =>
            m.Phase = before == Correcting && m.Phase == Checking ? SettingRate : m.Phase,

        // A rate is taken as set once its write has been answered.
        [PumpWorld.RateWasRead] = (m, _) => m.Phase = m.Phase == ProvingRate ? Starting : m.Phase,

        // The reply to a new rate is not waited out.
        [PumpWorld.LateReplyIsKnown] = (m, before) => m.Overtaken &= before != ChangingRate,

        // A stall is tried again only while drug is wanted.
        [PumpSearch.FlowReturns] = (m, _) => m.Wait = m.Blocked && m.Goal == PumpGoal.Linger ? 1 : m.Wait,
        [PumpSearch.StallIsShown] = (m, _) => m.Blocked &= m.Phase != Running,
        [PumpSearch.SlipIsShown] = (m, _) => Replace(m, m.Phase == Running, PumpStatus.Slipping, PumpStatus.Ready),
        [PumpSearch.SilenceIsShown] = (m, _) => Replace(m, true, PumpStatus.Silent, PumpStatus.Interrupted),

        // Each setting that reads rightly forgives the wrong answers so far.
        [PumpSearch.RefusalIsShown] = (m, _) => m.Strikes = m.Phase == Checking ? 0 : m.Strikes,
    };

    public static IEnumerable<string> Properties => Bugs.Keys;

    public TestContext TestContext { get; set; } = null!;

    // A start at the keypad multiplies the states by ten, so it is searched apart, with fewer of the other moves.
    [TestMethod]
    [DataRow("start key")]
    [DataRow("ignored,keyed,zero")]
    public void Every_state_of_the_pump_machine_is_safe_and_recovers(string without)
    {
        var search = new PumpSearch(without.Split(','));
        Counterexample? violation = search.FirstViolation();

        TestContext.WriteLine($"No '{without}': {search.Search.States.Count} states, {search.Search.Moves} moves.");
        Assert.IsNull(violation?.ToString());
        Assert.IsGreaterThan(100_000, search.Search.States.Count);
    }

    [TestMethod]
    [DynamicData(nameof(Properties))]
    public void Each_property_catches_a_planted_bug(string property)
    {
        string[] without = ["start key", "keyed", "new case", "order withhold", "lasted", "time-out", "power", "reset"];
        string[] more = property == PumpSearch.RefusalIsShown ? ["stop key", "zero"] : ["ignored"];

        Counterexample? violation = new PumpSearch([.. without, .. more], Bugs[property]).FirstViolation();

        TestContext.WriteLine(violation?.ToString());
        Assert.AreEqual(property, violation?.Property);
    }

    [TestMethod]
    public void The_machine_is_only_small_integers_and_the_search_keeps_every_one()
    {
        FieldInfo[] fields = typeof(PumpMachine)
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        foreach (FieldInfo field in fields.Where(field => !field.IsInitOnly))
        {
            (PumpWorld changed, PumpWorld copy, Type type) = (new(), new(), field.FieldType);
            Assert.IsTrue(type.IsEnum || type == typeof(int) || type == typeof(bool), field.Name);
            object value = type.IsEnum ? Enum.ToObject(type, 2) : type == typeof(int) ? 2 : true;
            Assert.AreNotEqual(value, field.GetValue(copy.Machine), field.Name);

            field.SetValue(changed.Machine, value);
            copy.Load(changed.Save());

            Assert.AreEqual(value, field.GetValue(copy.Machine), field.Name);
        }
    }

    private static void Replace(PumpMachine machine, bool when, PumpStatus trouble, PumpStatus with) =>
        machine.Trouble = when && machine.Trouble == trouble ? with : machine.Trouble;
}
