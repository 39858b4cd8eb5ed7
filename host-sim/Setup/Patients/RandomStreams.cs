using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Random numbers that depend on a seed, an index and a purpose alone. The generator is MathNet's, because .NET does
/// not promise that its own gives the same sequence in the next version.
/// </summary>
internal static class RandomStreams
{
    /// <summary>A hash, so that neighbouring seeds and indices have nothing in common.</summary>
    public static int Seed(int seed, int index, string purpose) => BinaryPrimitives.ReadInt32LittleEndian(
        SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed} {index} {purpose}"))));

    public static Random Open(int seed) => new Xoshiro256StarStar(seed, threadSafe: false);

    public static Random Open(int seed, int index, string purpose) => Open(Seed(seed, index, purpose));

    /// <summary>A standard normal number. One further from 0 than the limit is drawn again.</summary>
    public static double Score(Random random, double limit = double.PositiveInfinity)
    {
        double z;
        do
        {
            z = Normal.Sample(random, 0, 1);
        }
        while (Math.Abs(z) > limit);

        return z;
    }
}
