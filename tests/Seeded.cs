using CsCheck;

namespace NanoTiva.Tests;

/// <summary>
/// Runs a property on a fixed stream of cases. CsCheck's own seed fixes only the first case of a sample.
/// </summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (uint index = 0; index < cases; index++)
        {
            generator.Sample(
                property, seed: new PCG(index, 0x9E3779B97F4A7C15UL * (index + 1)).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>Evenly spread over the range, where CsCheck's own doubles favour round and tiny numbers.</summary>
    public static Gen<double> Between(double min, double max) =>
        Gen.Int[0, 1_000_000].Select(i => min + (max - min) * i / 1e6);

    public static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);
}
