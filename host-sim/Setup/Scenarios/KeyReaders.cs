using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>The kinds of value that a scenario key can have.</summary>
internal static class KeyReaders
{
    public static KeyReader<bool?> Flag { get; } = (table, name) => table.Flag(name);

    public static KeyReader<string?> Text { get; } = (table, name) => table.Text(name);

    /// <summary>"off" reads as infinity, and infinity is recorded as "off".</summary>
    public static KeyReader<double?> NumberOrOff { get; } = (table, name) => table.NumberOrOff(name);

    public static KeyReader<double?> Number() => (table, name) => table.Number(name);

    public static KeyReader<double?> Number(double min, double max, string unit = "") =>
        (table, name) => table.Number(name, min, max, unit);

    public static KeyReader<int?> Integer(int max = int.MaxValue) => (table, name) => table.Integer(name, 0, max);

    public static KeyReader<double[]?> Numbers(int count) => (table, name) => table.Numbers(name, count);

    public static KeyReader<double[][]?> Matrix(int size) => (table, name) => table.Matrix(name, size);

    public static KeyReader<T?> Word<T>(Func<string, T> parse)
        where T : struct => (table, name) => table.Word(name, parse);

    public static KeyReader<T?> Choice<T>()
        where T : struct, Enum => Word(Words.Choose<T>);

    /// <summary>A list of tables, each of which starts with its name in double brackets.</summary>
    public static KeyReader<T[]?> Tables<T>(Func<TomlSection, T> read) =>
        (table, name) => [.. table.Sections(name).Select(read)];
}
