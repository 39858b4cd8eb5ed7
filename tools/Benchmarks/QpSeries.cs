using System.Globalization;
using MathNet.Numerics.LinearAlgebra;

namespace NanoTiva.Benchmarks;

/// <summary>QPs that share H and A, with NanoTiva's solutions, in the form that any solver takes.</summary>
internal abstract class QpSeries
{
    public abstract Matrix<double> H { get; }

    public abstract Matrix<double> A { get; }

    public List<Vector<double>> F { get; } = [];

    public List<Vector<double>> Lower { get; } = [];

    public List<Vector<double>> Upper { get; } = [];

    public List<Vector<double>> Solutions { get; } = [];

    public void Write(string folder)
    {
        void Table(string name, IEnumerable<Vector<double>> lines) => File.WriteAllLines(
            Path.Combine(folder, name + ".csv"),
            lines.Select(line => string.Join(',', line.Select(x => x.ToString("R", CultureInfo.InvariantCulture)))));

        Directory.CreateDirectory(folder);
        Table("H", H.EnumerateRows());
        Table("A", A.EnumerateRows());
        Table("f", F);
        Table("lower", Lower);
        Table("upper", Upper);
        Table("solution", Solutions);
    }
}
