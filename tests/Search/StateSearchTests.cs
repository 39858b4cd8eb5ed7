namespace NanoTiva.Tests.Search;

[TestClass]
internal sealed class StateSearchTests
{
    [TestMethod]
    public void Every_state_is_visited_once()
    {
        StateSearch<int> search = Dial(_ => null);

        Assert.IsNull(search.Violation);
        CollectionAssert.AreEquivalent(Enumerable.Range(0, 12).ToArray(), search.States.ToArray());
    }

    [TestMethod]
    public void A_violation_comes_with_a_shortest_trace() => Assert.AreEqual(
        "ten: one, double, double, add, double", Dial(state => state == 10 ? "ten" : null).Violation?.ToString());

    [TestMethod]
    public void A_goal_must_be_reached_from_every_state_and_then_kept()
    {
        StateSearch<int> search = Dial(_ => null);

        Assert.IsNull(search.Settles("zero", state => state == 0 ? 0 : (state + 1) % 12, state => state == 0));
        Assert.AreEqual(11, search.LongestSettling);
        Assert.IsNotNull(search.Settles("passes through", state => (state + 1) % 12, state => state == 0));
        Assert.IsNotNull(search.Settles("cycles through 4 and 8", state => 2 * state % 12, state => state == 0));
    }

    private static StateSearch<int> Dial(Func<int, string?> broken) => new(
        [("one", 1)],
        (state, reach) =>
        {
            reach("double", 2 * state % 12);
            reach("add", (state + 1) % 12);
        },
        broken);
}
