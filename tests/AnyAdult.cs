using CsCheck;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests;

internal static class AnyAdult
{
    public static Gen<Demographics> Patient { get; } = Gen.Select(
        Gen.Enum<Sex>(), Gen.Int[18, 90], Gen.Int[145, 200], Gen.Int[35, 160], (sex, age, height, weight) =>
            new Demographics(sex, age, height, weight));
}
