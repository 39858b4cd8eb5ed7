using System.Globalization;
using System.Text;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>The ASCII protocol: a header on request, then a record every fifth second.</summary>
internal sealed class AsciiMonitorEmulator(SerialLink link) : MonitorEmulator(link)
{
    // How many fields each channel that has values lies before the combined one.
    private static readonly int[] LiveChannels = [18, 0];

    private static readonly DateTime ClockAtZero = new(2030, 1, 1, 8, 0, 0, DateTimeKind.Unspecified);

    private static readonly byte[] Header = Encoding.ASCII.GetBytes(
        Line("S_HDR3", "SYS 3.30,,,,,,", "Ch. 1,,,,,,,,", "Ch. 2,,,,,,,,", "Ch. 12,,,,,,,,")
        + Line("TIME", ["DSC,PIC,Filters,Alarm,Lo-Limit,Hi-Limit,Silence", .. Enumerable.Repeat(ChannelHeadings, 3)])
        + '\0');

    // The second channel reads BIS 0 with a perfect SQI, as a real one can.
    private readonly byte[] _record = Encoding.ASCII.GetBytes(
        Line("", "10,27,On,None,Off,Off,No", Channel("9"), "0.0,0.0,8000,0.0,0.0,0.0,100.0,0,00000000", Channel("0"))
        + '\0');

    private int _secondsToRecord;

    private static string ChannelHeadings => "SR12,SEF08,BISBIT00,BIS,TOTPOW08,EMGLOW01,SQI10,IMPEDNCE,ARTF2";

    protected override bool IsDue()
    {
        bool due = _secondsToRecord == 0;
        _secondsToRecord = (due ? BisRecordReader.IntervalSeconds : _secondsToRecord) - 1;
        return due;
    }

    protected override void Hear(ReadOnlySpan<byte> bytes, long atUs)
    {
        foreach (byte command in bytes)
        {
            if (command == 'D')
            {
                Send(Header, atUs);
                _secondsToRecord = 0;
            }

            Streaming = command is (byte)'D' or (byte)'U' || (Streaming && command != 'C');
        }
    }

    protected override ReadOnlyMemory<byte> Encode(int? bisTenths, int sqiTenths, int sensor, long nowUs)
    {
        ClockAtZero.AddTicks(nowUs * TimeSpan.TicksPerMicrosecond)
            .TryFormat(_record, out _, "MM/dd/yyyy HH:mm:ss", CultureInfo.InvariantCulture);
        Put(BisRecordReader.SensorField, sensor, 0);
        foreach (int before in LiveChannels)
        {
            // This protocol has no sentinel: no BIS is written as zero.
            Put(BisRecordReader.BisField - before, bisTenths ?? 0, 1);
            Put(BisRecordReader.SqiField - before, sqiTenths, 1);
            Put(BisRecordReader.SuppressionField - before, Tenths(SuppressionPercent), 1);
            Put(BisRecordReader.EmgField - before, Tenths(EmgDb), 1);
        }

        return _record;
    }

    private void Put(int field, int scaled, int decimals)
    {
        const int width = BisRecordReader.FieldWidth;
        int start = BisRecordReader.StampWidth + 1 + (field - 1) * (width + 1);
        int length = Numerics.NumberText.Write(scaled, decimals, _record, start) - start;
        Span<byte> cell = _record.AsSpan(start, width);
        cell[..length].CopyTo(cell[^length..]);
        cell[..^length].Fill((byte)' ');
    }

    private static string Channel(string impedance) => $"0.0,14.2,0000,0.0,61.0,27.5,0.0,{impedance},00000000";

    // Numbers are set to the right and words to the left.
    private static string Line(string first, params string[] groups) =>
        first.PadRight(BisRecordReader.StampWidth) + '|' + string.Concat(
            from cell in string.Join(',', groups).Split(',')
            let width = BisRecordReader.FieldWidth
            select (cell is [>= '0' and <= '9', ..] ? cell.PadLeft(width) : cell.PadRight(width)) + '|') + "\r\n";
}
