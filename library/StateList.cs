using NanoTiva.Control;

namespace NanoTiva.Lab;

/// <summary>The state of any part of a controller as a list of numbers, with no loss of precision.</summary>
internal static class StateList
{
    public static List<double> Of(Action<StateCodec> serialize)
    {
        List<double> numbers = [];
        serialize(new Codec(value =>
        {
            numbers.Add(value);
            return value;
        }));
        return numbers;
    }

    public static void Restore(IEnumerable<double> numbers, Action<StateCodec> serialize)
    {
        Queue<double> left = new(numbers);
        serialize(new Codec(_ => left.Dequeue()));
    }

    public static void Copy(Action<StateCodec> from, Action<StateCodec> to) => Restore(Of(from), to);

    private sealed class Codec(Func<double, double> exchange) : StateCodec
    {
        public override double Number(double value) => exchange(value);
    }
}
