namespace NanoTiva.Host.Setup;

/// <summary>
/// How one quantity is spread over patients: Median + Slope·z + Bend·z², for a standard normal z. The bend makes it
/// skewed, and z stops where the parabola would turn back.
/// </summary>
/// <param name="Links">The regression of its z on those of earlier traits, by their names.</param>
internal sealed record Trait(
    string Name, double Median, double Slope, double Bend, IReadOnlyDictionary<string, double> Links)
{
    public double ValueAt(double z)
    {
        z = Slope + 2 * Bend * z < 0 ? -Slope / (2 * Bend) : z;
        return Median + (Slope + Bend * z) * z;
    }

    public double ZOf(double value) =>
        2 * (value - Median) / (Slope + Math.Sqrt(Math.Max(0, Slope * Slope + 4 * Bend * (value - Median))));
}
