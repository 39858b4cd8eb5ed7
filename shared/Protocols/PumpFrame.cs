using NanoTiva.Numerics;

namespace NanoTiva.Protocols
{
    /// <summary>The NE-1000's Safe-mode frame: STX, length, text, CRC high byte first, ETX.</summary>
    internal static class PumpFrame
    {
        public const byte Stx = 0x02;
        public const byte Etx = 0x03;
        public const int TextOffset = 2;

        /// <summary>The CRC and the ETX.</summary>
        public const int TailLength = 3;

        /// <summary>What the length byte counts besides the text: itself, the CRC and the ETX.</summary>
        public const int LengthOverhead = 4;

        /// <summary>Frames the text between <see cref="TextOffset"/> and its end; returns the frame's size.</summary>
        public static int Seal(byte[] frame, int textEnd)
        {
            int textLength = textEnd - TextOffset;
            int crc = Crc16.Compute(frame, TextOffset, textLength);
            frame[0] = Stx;
            frame[1] = (byte)(textLength + LengthOverhead);
            frame[textEnd] = (byte)(crc >> 8);
            frame[textEnd + 1] = (byte)crc;
            frame[textEnd + 2] = Etx;
            return textEnd + TailLength;
        }

        /// <summary>Whether the whole frame at <paramref name="start"/> has the right CRC and ends in ETX.</summary>
        public static bool IsIntact(byte[] bytes, int start)
        {
            int length = bytes[start + 1];
            int last = start + length;
            return length >= LengthOverhead
                && bytes[last] == Etx
                && Crc16.Compute(bytes, start + TextOffset, length - LengthOverhead)
                    == ((bytes[last - 2] << 8) | bytes[last - 1]);
        }

        /// <summary>Builds a command's frame. It allocates, so it belongs to start-up.</summary>
        public static byte[] Command(int address, string text)
        {
            byte[] frame = new byte[(address < 10 ? 1 : 2) + text.Length + LengthOverhead + 1];
            Seal(frame, WriteCommand(frame, address, text));
            return frame;
        }

        /// <summary>Writes the address and text, unsealed so that an argument can follow; returns their end.</summary>
        public static int WriteCommand(byte[] frame, int address, string text) =>
            Append(frame, NumberText.Write(address, 0, frame, TextOffset), text);

        /// <summary>Writes more text, and returns its end.</summary>
        public static int Append(byte[] frame, int at, string text)
        {
            for (int i = 0; i < text.Length; i++)
            {
                frame[at++] = (byte)text[i];
            }

            return at;
        }
    }
}
