namespace NanoTiva.Protocols
{
    /// <summary>The status letter of an NE-1000 reply. A running program can show other letters too.</summary>
    internal enum PumpMotion
    {
        Unknown = 0,
        Infusing = 'I',
        Withdrawing = 'W',
        Stopped = 'S',
        Paused = 'P',
        Purging = 'X',
    }
}
