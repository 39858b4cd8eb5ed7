using CsCheck;
using NanoTiva.Numerics;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class RealTests
{
    [TestMethod]
    public void Exp_log_and_root_agree_with_dotnet() => Seeded.Between(-600, 600).Check(2000, x =>
    {
        Assert.AreEqual(1, Real.Exp(x) / Math.Exp(x), 1e-12);
        Assert.AreEqual(x, Real.Log(Math.Exp(x)), 1e-12);
        Assert.AreEqual(1, Real.Sqrt(Math.Exp(x)) / Math.Sqrt(Math.Exp(x)), 1e-15);
    });

    [TestMethod]
    public void Extreme_arguments_saturate_and_NaN_stays_NaN()
    {
        Assert.IsTrue(new[] { Real.Exp(1e9), Real.Exp(-1e9), Real.Log(0), Real.Log(-1) }.All(double.IsFinite));
        Assert.IsTrue(new[] { Real.Exp(double.NaN), Real.Log(double.PositiveInfinity) }.All(double.IsNaN));
    }

    [TestMethod]
    public void A_Crc16_can_be_mended_for_one_changed_byte() =>
        Gen.Select(Gen.Byte.Array[1, 13_000], Gen.Byte).Check(100, sample =>
        {
            (byte[] bytes, byte bits) = sample;
            int at = bytes.Length / 9, before = Crc16.Compute(bytes, 0, bytes.Length);
            bytes[at] ^= bits;
            Assert.AreEqual(Crc16.Compute(bytes, 0, bytes.Length), before ^ Crc16.Flips(bits, bytes.Length - at - 1));
        });

    [TestMethod]
    public void Crc32_gives_the_catalogued_check_value() =>
        Assert.AreEqual(0xCBF43926, Crc32.Compute("x123456789"u8.ToArray(), 1, 9));
}
