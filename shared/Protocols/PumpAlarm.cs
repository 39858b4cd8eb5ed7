namespace NanoTiva.Protocols
{
    /// <summary>The alarm letter that takes the place of an NE-1000's status. Others are program faults.</summary>
    internal enum PumpAlarm
    {
        None = 0,
        PowerCut = 'R',
        Stall = 'S',
        TimeOut = 'T',
    }
}
