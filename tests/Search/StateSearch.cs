namespace NanoTiva.Tests.Search;

/// <summary>A property that does not hold, and the shortest way to see it fail.</summary>
internal sealed record Counterexample(string Property, IReadOnlyList<string> Trace)
{
    public override string ToString() => $"{Property}: {string.Join(", ", Trace)}";
}

/// <summary>Visits every state that can be reached, breadth first, so that each trace is a shortest one.</summary>
/// <remarks>A property of a move, or of the past, is checked by keeping what it needs in the state.</remarks>
internal sealed class StateSearch<TState>
    where TState : notnull
{
    private const int Root = -1;

    private readonly Dictionary<TState, int> indexes = [];
    private readonly List<TState> states = [];
    private readonly List<int> parents = [];
    private readonly List<string> moves = [];

    /// <summary>Runs until no new state appears, or one breaks a property.</summary>
    /// <param name="starts">Each with its name.</param>
    /// <param name="expand">Calls its second argument with the name and the result of each possible move.</param>
    /// <param name="broken">The name of a property that the state breaks, or null.</param>
    public StateSearch(
        IEnumerable<(string Name, TState State)> starts,
        Action<TState, Action<string, TState>> expand,
        Func<TState, string?> broken)
    {
        int current = Root;
        Action<string, TState> reach = (move, state) =>
        {
            Moves++;
            if (Violation is null && indexes.TryAdd(state, states.Count))
            {
                states.Add(state);
                parents.Add(current);
                moves.Add(move);
                Violation = broken(state) is string property ? new(property, TraceTo(states.Count - 1)) : null;
            }
        };
        foreach ((string name, TState state) in starts)
        {
            reach(name, state);
        }

        for (current = 0; current < states.Count && Violation is null; current++)
        {
            expand(states[current], reach);
        }
    }

    public IReadOnlyList<TState> States => states;

    public long Moves { get; private set; }

    /// <summary>The first broken property, or null.</summary>
    public Counterexample? Violation { get; private set; }

    /// <summary>After <see cref="Settles"/>: the most fault-free steps that any state needed.</summary>
    public int LongestSettling { get; private set; }

    /// <summary>Liveness: from every state, fault-free steps alone lead to the goal, and then never leave it.</summary>
    /// <param name="property">Its name.</param>
    /// <param name="faultFreeStep">What happens next if nothing more goes wrong. It must be one of the moves.</param>
    /// <param name="goal">True as well wherever the property asks for nothing.</param>
    /// <returns>Null, or the shortest way to a state from which it fails.</returns>
    public Counterexample? Settles(string property, Func<TState, TState> faultFreeStep, Func<TState, bool> goal)
    {
        const int Unseen = -1, OnPath = -2;
        int[] steps = new int[states.Count];
        Array.Fill(steps, Unseen);
        List<int> path = [];
        for (int start = 0; start < states.Count; start++)
        {
            int at = start;
            for (path.Clear(); steps[at] == Unseen; at = indexes[faultFreeStep(states[at])])
            {
                steps[at] = OnPath;
                path.Add(at);
            }

            // Fault-free steps end in a cycle, all of which must be at the goal.
            if (steps[at] == OnPath && !path.Skip(path.IndexOf(at)).All(index => goal(states[index])))
            {
                return new(property, [.. TraceTo(start), "then nothing more goes wrong"]);
            }

            int left = Math.Max(0, steps[at]);
            for (int i = path.Count - 1; i >= 0; i--)
            {
                steps[path[i]] = left = left == 0 && goal(states[path[i]]) ? 0 : left + 1;
            }

            LongestSettling = Math.Max(LongestSettling, left);
        }

        return null;
    }

    private List<string> TraceTo(int index)
    {
        List<string> trace = [];
        for (; index != Root; index = parents[index])
        {
            trace.Insert(0, moves[index]);
        }

        return trace;
    }
}
