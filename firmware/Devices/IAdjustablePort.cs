namespace NanoTiva.Firmware.Devices
{
    /// <summary>A serial line whose speed can be changed, so that it can serve either monitor protocol.</summary>
    internal interface IAdjustablePort : IBytePort
    {
        void SetBaud(int baud);
    }
}
