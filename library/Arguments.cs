using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>Turns the refusals that the command would print into the exception that a caller expects.</summary>
internal static class Arguments
{
    public static void Check(Action check)
    {
        try
        {
            check();
        }
        catch (BadInputException e)
        {
            throw new ArgumentException(char.ToUpperInvariant(e.Message[0]) + e.Message[1..], e);
        }
    }

    public static T Checked<T>(Func<T> make)
    {
        T made = default!;
        Check(() => made = make());
        return made;
    }

    public static void Within(double value, double min, double max, string name, string unit = "")
    {
        // A simulation calls this every second, so a valid value must not pay for a closure.
        static void Refuse(double x, double low, double high, string what, string suffix) =>
            Check(() => BadInputException.ThrowIfOutside(x, low, high, what, suffix));

        if (!(value >= min && value <= max))
        {
            Refuse(value, min, max, name, unit);
        }
    }

    public static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw new ArgumentException($"{value} is not a {typeof(T).Name}.");

    public static Plan OfMpc(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return ControllerKinds.IsMpc(plan.Controller)
            ? plan
            : throw new ArgumentException($"{plan.Controller} is not an MPC, so it has no tracking QP.");
    }
}
