namespace NanoTiva.Host.Input;

/// <summary>Where a value stands in a user's file.</summary>
internal readonly record struct Place(string File, int Line, string Field = "")
{
    private const int MaxQuotedLength = 60;

    /// <summary>A user's text, short enough for a message.</summary>
    public static string Quote(string text) =>
        text.Length <= MaxQuotedLength ? $"'{text}'" : $"'{text[..MaxQuotedLength]}...'";

    public BadInputException Refuse(string problem, Exception? cause = null) => new($"{this}: {problem}", cause);

    /// <summary>Runs a check that knows nothing of files, and adds this place to its refusal.</summary>
    public T Check<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (BadInputException e)
        {
            throw Refuse(e.Message, e);
        }
    }

    public void Check(Action check) => Check(() =>
    {
        check();
        return true;
    });

    public double Within(double value, double min, double max, string unit = "")
    {
        if (value >= min && value <= max)
        {
            return value;
        }

        string suffix = unit.Length == 0 ? "" : " " + unit;
        throw Refuse(FormattableString.Invariant($"must be from {min} to {max}{suffix}, not {value}."));
    }

    public override string ToString() =>
        File + (Line > 0 ? $", line {Line}" : "") + (Field.Length > 0 ? $", {Field}" : "");
}
