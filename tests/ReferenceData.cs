using System.Globalization;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests;

/// <summary>Reads the tables of expected values in <c>Data</c>, without the product's own reader.</summary>
internal static class ReferenceData
{
    public static List<Row> Read(string file)
    {
        string[] lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Data", file));
        string[] header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => new Row(header.Zip(line.Split(',')).ToDictionary()))];
    }

    internal sealed class Row(Dictionary<string, string> cells)
    {
        public Demographics Patient => new(
            Enum.Parse<Sex>(this["sex"], ignoreCase: true), Number("age_y"), Number("height_cm"), Number("weight_kg"));

        public string this[string column] => cells[column];

        public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
    }
}
