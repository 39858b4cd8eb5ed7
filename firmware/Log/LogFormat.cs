using System;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Log
{
    internal enum RecordKind
    {
        /// <summary>The controller has started. The payload is the time of day, and the rules' identity.</summary>
        Session = 1,

        /// <summary>The payload is the plan's bytes. The decisions after it belong to a new supervisor.</summary>
        Plan = 2,

        /// <summary>An input and what was decided, in the order of <see cref="DecisionFields"/>.</summary>
        Decision = 3,

        /// <summary>The state that the new supervisor begins in. See <see cref="Log.Checkpoint"/>.</summary>
        Checkpoint = 4,
    }

    /// <summary>
    /// A record is a marker, the version, the kind, an 8-bit sequence number, a 16-bit payload length, the payload,
    /// and a CRC-16/XMODEM of all that. Lengths and checksums are little-endian. The journal holds such records too.
    /// </summary>
    internal static class LogFormat
    {
        public const byte Marker = 0xC5;
        public const byte Version = 3;
        public const int KindAt = 2, SequenceAt = 3;
        public const int HeaderBytes = 6, ChecksumBytes = 2, Overhead = HeaderBytes + ChecksumBytes;
        public const int MaxVarintBytes = 5;

        /// <summary>Writes the header and the checksum around a payload. Returns the record's length.</summary>
        public static int Seal(byte[] record, RecordKind kind, int sequence, int payloadEnd)
        {
            int length = payloadEnd - HeaderBytes;
            record[0] = Marker;
            record[1] = Version;
            record[KindAt] = (byte)kind;
            record[SequenceAt] = (byte)sequence;
            record[4] = (byte)length;
            record[5] = (byte)(length >> 8);
            int crc = Crc16.Compute(record, 0, payloadEnd);
            record[payloadEnd] = (byte)crc;
            record[payloadEnd + 1] = (byte)(crc >> 8);
            return payloadEnd + ChecksumBytes;
        }

        /// <summary>Changes one byte of a sealed record without reading the rest. Returns its length.</summary>
        public static int Amend(byte[] record, int at, int value, int payloadEnd)
        {
            int flips = Crc16.Flips(record[at] ^ (byte)value, payloadEnd - at - 1);
            record[at] = (byte)value;
            record[payloadEnd] ^= (byte)flips;
            record[payloadEnd + 1] ^= (byte)(flips >> 8);
            return payloadEnd + ChecksumBytes;
        }

        /// <summary>Where the payload ends if the bytes begin with an intact record of this kind; else zero.</summary>
        public static int PayloadEnd(byte[] bytes, RecordKind kind)
        {
            int end = bytes.Length < Overhead ? 0 : HeaderBytes + bytes[4] + (bytes[5] << 8);
            return end > 0 && end + ChecksumBytes <= bytes.Length && bytes[0] == Marker
                && bytes[KindAt] == (int)kind && Crc16.Compute(bytes, 0, end) == bytes[end] + (bytes[end + 1] << 8)
                ? end
                : 0;
        }

        /// <summary>Makes a plan's record, still to be sealed.</summary>
        public static byte[] Wrap(byte[] plan)
        {
            var record = new byte[Overhead + plan.Length];
            Array.Copy(plan, 0, record, HeaderBytes, plan.Length);
            return record;
        }

        public static byte[] Unwrap(byte[] record, int payloadEnd)
        {
            var plan = new byte[payloadEnd - HeaderBytes];
            Array.Copy(record, HeaderBytes, plan, 0, plan.Length);
            return plan;
        }
    }
}
