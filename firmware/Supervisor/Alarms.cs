using System;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// <see cref="AlarmTable"/> describes each alarm. The bits are part of the case log's format, and all 32 are in
    /// use. Remifentanil's are propofol's, moved up by <see cref="AlarmTable.RemifentanilShift"/>.
    /// </summary>
    [Flags]
    internal enum Alarms
    {
        None = 0,
        NoPlan = 1 << 0,
        CaseUnderWay = 1 << 1,
        SignalLost = 1 << 2,
        BisHigh = 1 << 3,
        BisLow = 1 << 4,
        Ceiling = 1 << 5,
        Solver = 1 << 6,
        Overrun = 1 << 7,
        LogFailed = 1 << 8,

        PropofolSilent = 1 << 9,
        PropofolFault = 1 << 10,
        PropofolStalled = 1 << 11,
        PropofolEmpty = 1 << 12,
        PropofolPaused = 1 << 13,
        PropofolRestarted = 1 << 14,
        PropofolLow = 1 << 15,

        RemifentanilSilent = 1 << 16,
        RemifentanilFault = 1 << 17,
        RemifentanilStalled = 1 << 18,
        RemifentanilEmpty = 1 << 19,
        RemifentanilPaused = 1 << 20,
        RemifentanilRestarted = 1 << 21,
        RemifentanilLow = 1 << 22,

        HistoryRestored = 1 << 23,
        Interrupted = 1 << 24,
        JournalFailed = 1 << 25,
        JournalDamaged = 1 << 26,
        JournalSlow = 1 << 27,

        DemandRising = 1 << 28,
        OffTarget = 1 << 29,
        Suppression = 1 << 30,
        Emg = 1 << 31,
    }
}
