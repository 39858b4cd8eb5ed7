using System;

namespace NanoTiva.Protocols
{
    /// <summary>
    /// Finds frames in a stream, in place. Read bytes into <see cref="Buffer"/> at <see cref="End"/>, advance
    /// <see cref="End"/>, and call <see cref="Next"/> until it is false: there is then always room for more.
    /// </summary>
    /// <remarks>The readers have fields, not properties, because each call costs the interpreter dearly.</remarks>
    internal abstract class FrameReader
    {
        public readonly byte[] Buffer;
        public int End;

        /// <summary>The first byte that may still belong to a frame.</summary>
        protected int Start;

        protected FrameReader(int capacity)
        {
            Buffer = new byte[capacity];
        }

        /// <summary>Moves to the next intact frame, whose fields hold until the next call.</summary>
        public abstract bool Next();

        /// <summary>
        /// Moves past a frame. Always true. After the last one <see cref="End"/> is zero, which spares a caller that
        /// looks at it the call that would find nothing.
        /// </summary>
        protected bool FoundUpTo(int frameEnd)
        {
            Start = frameEnd == End ? End = 0 : frameEnd;
            return true;
        }

        /// <summary>Drops the bytes before <paramref name="from"/> and waits for more. Always false.</summary>
        protected bool KeepFrom(int from)
        {
            int kept = End - from;
            if (kept > 0 && from > 0)
            {
                Array.Copy(Buffer, from, Buffer, 0, kept);
            }

            Start = 0;
            End = kept;
            return false;
        }
    }
}
