using System;

namespace NanoTiva.Protocols
{
    /// <summary>The layout of the BIS monitor's binary packets. Integers are little-endian.</summary>
    internal static class BisPacket
    {
        public const int Baud = 57600;
        public const byte FirstMarker = 0xBA;
        public const byte SecondMarker = 0xAB;

        // Offsets in the packet.
        public const int SequenceAt = 2;
        public const int LengthAt = 4;
        public const int DirectiveAt = 6;
        public const int RoutingAt = 8;
        public const int MessageAt = 12;
        public const int MessageSequenceAt = 16;
        public const int DataLengthAt = 18;
        public const int DataAt = 20;
        public const int ChecksumSize = 2;

        // Directives.
        public const int Data = 1;
        public const int Ack = 2;
        public const int Nak = 3;

        public const int VariablesRouting = 4;

        // Messages.
        public const int Variables = 52;
        public const int VariablesWithSpectra = 53;
        public const int StartVariables = 115;
        public const int StopVariables = 116;

        // Offsets in the data of the processed variables, and in one channel's block of it.
        public const int VariablesLength = 120;
        public const int ConverterAcceptedAt = 1;
        public const int SensorAt = 2;
        public const int CableAcceptedAt = 3;
        public const int FirstChannelAt = 48;
        public const int CombinedChannelAt = 96;
        public const int SuppressionInChannel = 0;
        public const int BisInChannel = 6;

        /// <summary>The EMG is in hundredths of a dB, where the others are in tenths.</summary>
        public const int EmgInChannel = 14;

        public const int SqiInChannel = 16;

        /// <summary>What a 16-bit field holds when the monitor has no value for it.</summary>
        public const int NoValue = -32768;

        /// <summary>Wraps the data that is at <see cref="DataAt"/>, and returns the packet's size.</summary>
        public static int SealMessage(
            byte[] packet, int sequence, int routing, int message, int messageSequence, int dataLength)
        {
            Write32(packet, RoutingAt, routing);
            Write32(packet, MessageAt, message);
            Write16(packet, MessageSequenceAt, messageSequence);
            Write16(packet, DataLengthAt, dataLength);
            return Seal(packet, sequence, Data, DataAt - RoutingAt + dataLength);
        }

        /// <summary>Adds the link layer to <paramref name="length"/> bytes, and returns the packet's size.</summary>
        public static int Seal(byte[] packet, int sequence, int directive, int length)
        {
            packet[0] = FirstMarker;
            packet[1] = SecondMarker;
            Write16(packet, SequenceAt, sequence);
            Write16(packet, LengthAt, length);
            Write16(packet, DirectiveAt, directive);
            int end = RoutingAt + length;
            Write16(packet, end, Sum(packet, SequenceAt, end));
            return end + ChecksumSize;
        }

        public static int Sum(byte[] bytes, int at, int end)
        {
            // On the interpreter, one call that fetches eight bytes is quicker than eight array reads.
            // Each 16-bit lane has room for 128 passes, and the longest packet takes 76.
            const long EvenBytes = 0x00FF00FF00FF00FF;
            long lanes = 0;
            for (int last = end - 7; at < last; at += 8)
            {
                long bytes8 = BitConverter.ToInt64(bytes, at);
                lanes += (bytes8 & EvenBytes) + ((bytes8 >> 8) & EvenBytes);
            }

            int sum = (int)(lanes + (lanes >> 16) + (lanes >> 32) + (lanes >> 48));
            for (; at < end; at++)
            {
                sum += bytes[at];
            }

            return sum & 0xFFFF;
        }

        public static int Read16(byte[] bytes, int at)
        {
            return bytes[at] | (bytes[at + 1] << 8);
        }

        public static int Read32(byte[] bytes, int at)
        {
            return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
        }

        public static void Write16(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
        }

        public static void Write32(byte[] bytes, int at, int value)
        {
            Write16(bytes, at, value);
            Write16(bytes, at + 2, value >> 16);
        }
    }
}
