namespace NanoTiva.Firmware.Devices
{
    /// <summary>A serial line. Neither call waits or throws: a broken line is a silent one.</summary>
    internal interface IBytePort
    {
        /// <summary>Copies up to <paramref name="count"/> bytes that have arrived, and returns how many.</summary>
        int Read(byte[] buffer, int offset, int count);

        void Write(byte[] buffer, int offset, int count);
    }
}
