using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class ActiveSetSolverTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Two_joined_blocks_agree_with_enumeration_of_the_whole(bool degenerate)
    {
        int solved = 0;
        Gen<RandomQp> half = RandomQp.Sized(degenerate ? RandomQp.Whole : Seeded.Between(-2, 2), 2, 3);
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
            Block[] blocks = [new(first, free.SubVector(0, 3)), new(second, free.SubVector(3, 3))];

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

    private sealed class Block : RowBlock
    {
        private readonly RandomQp half;
        private readonly Matrix<double> gram;
        private readonly Vector<double> free;

        public Block(RandomQp half, Vector<double> free)
            : base(3, 2)
        {
            (this.half, this.free, gram) = (half, free, half.A.TransposeAndMultiply(half.A));
            half.A.Column(1).ToArray().CopyTo(Link, 0);
        }

        public double[] Values { get; } = new double[3];

        public override int MostWork => 0;

        public override double Gap(int row, int side) => (side > 0 ? half.Lower : half.Upper)[row] - free[row];

        public override double GramColumn(WorkingSet set, int row, double[] column)
        {
            set.Active.Take(set.Factor.Count).Select(other => gram[row, other]).ToArray().CopyTo(column, 0);
            return gram[row, row];
        }

        public override double Evaluate(WorkingSet set, double pull)
        {
            for (int i = 0; i < 3; i++)
            {
                Values[i] = free[i] + pull * Link[i] + gram.Row(i) * Vector<double>.Build.Dense(3, set.MultiplierOf);
                double under = half.Lower[i] - Values[i], over = Values[i] - half.Upper[i];
                if (set.Sides[i] == 0 && Math.Max(under, over) > 1e-9)
                {
                    set.NoteViolated(under > 0 ? i : ~i, Math.Max(under, over));
                }
            }

            return Values.Sum();
        }
    }
}
