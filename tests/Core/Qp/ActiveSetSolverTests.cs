using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class ActiveSetSolverTests
{
    [TestMethod]
    public void Two_joined_blocks_agree_with_enumeration_of_the_whole()
    {
        int solved = 0;
        Gen<RandomQp> half = RandomQp.Sized(Seeded.Between(-2, 2), 2, 3);
        Gen.Select(half, half, Seeded.Between(-0.99, 0.99)).Check(400, sample =>
        {
            (RandomQp first, RandomQp second, double coupling) = sample;

            // Only the second variable of each half meets the other half.
            Matrix<double> inverse = Matrix<double>.Build.DenseIdentity(4);
            inverse[1, 3] = inverse[3, 1] = coupling;
            var whole = new RandomQp(
                inverse.Inverse(),
                Vector<double>.Build.Dense([.. first.F, .. second.F]),
                first.A.DiagonalStack(second.A),
                [.. first.Lower, .. second.Lower],
                [.. first.Upper, .. second.Upper]);
            Vector<double> free = -(whole.A * inverse * whole.F);
            RowBlock[] blocks = [Block(first, free.SubVector(0, 3)), Block(second, free.SubVector(3, 3))];

            QpStatus status = new ActiveSetSolver(blocks[0], blocks[1], coupling).Solve(100_000);

            Vector<double>? expected = whole.SolveByEnumeration();
            Assert.AreEqual(expected is null ? QpStatus.Infeasible : QpStatus.Optimal, status);
            if (expected is not null)
            {
                solved++;
                Vector<double> values = Vector<double>.Build.Dense([.. blocks[0].Values, .. blocks[1].Values]);
                Assert.IsLessThan(1e-6 * (1 + expected.L2Norm()), (whole.A * expected - values).L2Norm());
            }
        });
        Assert.IsInRange(40, 360, solved);
    }

    private static RowBlock Block(RandomQp half, Vector<double> free)
    {
        var block = new RowBlock(
            half.A.TransposeAndMultiply(half.A).ToRowArrays(), [.. half.A.Column(1)], half.Lower, half.Upper, 2);
        free.ToArray().CopyTo(block.Free, 0);
        return block;
    }
}
