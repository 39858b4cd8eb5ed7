using NanoTiva.Numerics;

namespace NanoTiva.Protocols
{
    /// <summary>Finds the BIS monitor's ASCII data records, and skips its headers and other lines.</summary>
    /// <remarks>
    /// There is no checksum, so each field that is used must have its exact form. Damage to any other field is let
    /// through: on a noisy line that saves most records. Fields are counted back from the end of the line, so that
    /// noise, a NUL or a record that lost its line end may come before the time stamp.
    /// </remarks>
    internal sealed class BisRecordReader : FrameReader
    {
        public const int Baud = 9600;
        public const int IntervalSeconds = 5;
        public const int Fields = 35;
        public const int FieldWidth = 8;
        public const int StampWidth = 19;
        public const int SensorField = 2;
        public const int SuppressionField = 26;
        public const int BisField = 29;
        public const int EmgField = 31;
        public const int SqiField = 32;

        /// <summary>Rises with the monitor's clock, by one a second within a month, and wraps.</summary>
        public int Stamp;

        public int Sensor;

        /// <summary>Of the combined channel. Negative when the monitor sent a negative number.</summary>
        public int BisTenths;

        public int SqiTenths;

        /// <summary>Negative if the field is damaged, which does not cost the record its BIS.</summary>
        public int SuppressionTenths, EmgTenths;

        private const int MaxLineLength = 384;
        private const int Malformed = int.MinValue;

        private readonly int[] _bars = new int[Fields];
        private int _searched;

        public BisRecordReader()
            : base(512)
        {
        }

        public override bool Next()
        {
            byte[] bytes = Buffer;
            int start = Start;
            int end = End;
            for (int at = start + _searched; at < end; at++)
            {
                int value = bytes[at];
                if (value > '\r' || (value != '\r' && value != '\n'))
                {
                    continue;
                }

                if (Parse(start, at))
                {
                    Start = at + 1;
                    _searched = 0;
                    return true;
                }

                start = at + 1;
            }

            _searched = end - start < MaxLineLength ? end - start : MaxLineLength;
            return KeepFrom(end - _searched);
        }

        private bool Parse(int start, int end)
        {
            byte[] bytes = Buffer;
            int[] bars = _bars;
            int field = Fields;
            int first = start + StampWidth;
            for (int at = end - 1; at >= first; at--)
            {
                if (bytes[at] == '|')
                {
                    bars[--field] = at;
                    if (field == 0)
                    {
                        break;
                    }
                }
            }

            // One stray byte may follow the last bar: a damaged CR.
            if (field > 0 || bars[Fields - 1] < end - 2)
            {
                return false;
            }

            Sensor = Number(SensorField, 0);
            BisTenths = Number(BisField, 1);
            SqiTenths = Number(SqiField, 1);
            SuppressionTenths = Number(SuppressionField, 1);
            EmgTenths = Number(EmgField, 1);
            return Sensor >= 0 && BisTenths != Malformed && SqiTenths != Malformed && ParseStamp(bars[0] - StampWidth);
        }

        private int Number(int field, int decimals)
        {
            byte[] bytes = Buffer;
            int at = _bars[field - 1] + 1;
            int end = _bars[field];
            if (end - at != FieldWidth || (decimals == 1 && bytes[end - 2] != '.'))
            {
                return Malformed;
            }

            while (bytes[at] == ' ')
            {
                at++;
            }

            int sign = 1;
            if (bytes[at] == '-')
            {
                sign = -1;
                at++;
            }

            int value = NumberText.Read(bytes, ref at, end, decimals);
            return value < 0 || at != end ? Malformed : sign * value;
        }

        // MM/dd/yyyy HH:mm:ss
        private bool ParseStamp(int at)
        {
            int month = Part(at, 2, '/', 12);
            int day = Part(at + 3, 2, '/', 31);
            int year = Part(at + 6, 4, ' ', 9999);
            int hour = Part(at + 11, 2, ':', 23);
            int minute = Part(at + 14, 2, ':', 59);
            int second = Part(at + 17, 2, '|', 59);
            long days = (((year * 12) + month) * 31) + day;
            Stamp = (int)((days * 86400) + (((hour * 60) + minute) * 60) + second);
            return month > 0 && day > 0 && (year | hour | minute | second) >= 0;
        }

        private int Part(int at, int digits, char separator, int max)
        {
            int end = at + digits;
            int value = NumberText.Read(Buffer, ref at, end, 0);
            return at == end && Buffer[end - 1] != '.' && Buffer[end] == separator && value <= max ? value : -1;
        }
    }
}
