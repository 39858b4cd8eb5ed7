namespace NanoTiva.Firmware.Log
{
    /// <summary>Where the case log goes.</summary>
    internal interface ILogSink
    {
        /// <summary>Stores one whole record, or returns false. It never throws: dosing goes on without a log.</summary>
        bool Write(byte[] record, int count);
    }
}
