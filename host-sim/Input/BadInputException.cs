namespace NanoTiva.Host.Input;

/// <summary>What the user gave cannot be used. The message names the cause and is shown as it is.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Refuses a value outside [min, max], or one that is not a number.</summary>
    public static void ThrowIfOutside(double value, double min, double max, string name, string unit = "")
    {
        if (!(value >= min && value <= max))
        {
            string suffix = unit.Length == 0 ? "" : " " + unit;
            throw new BadInputException(
                FormattableString.Invariant($"{name} must be from {min} to {max}{suffix}, not {value}."));
        }
    }
}
