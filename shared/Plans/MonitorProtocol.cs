namespace NanoTiva.Plans
{
    /// <summary>The serial protocol selected in the BIS monitor's own menu.</summary>
    internal enum MonitorProtocol
    {
        Binary = 0,
        Ascii = 1,
    }
}
