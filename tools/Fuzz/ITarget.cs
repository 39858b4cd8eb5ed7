namespace NanoTiva.Fuzz;

/// <summary>A parser with whatever acts on its results.</summary>
internal interface ITarget
{
    /// <summary>Valid inputs, for the fuzzer to start from.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>Takes any bytes. An exception is a finding, so a proper refusal is caught here.</summary>
    void Run(byte[] input);
}
