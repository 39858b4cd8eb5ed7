using System;
using System.IO.Ports;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Board
{
    /// <summary>A serial port at 8N1. One that fails is closed, and is silent until it can be opened again.</summary>
    internal class SerialLine : IAdjustablePort, IDisposable
    {
        public readonly string Name;

        // Three seconds of the longest solver step, with a monitor that sends spectra too. Overflow is silent.
        private const int BufferBytes = 4096;
        private const int TimeOutMs = 500;
        private const int ReopenMs = 1000;

        // A port can stop receiving without any exception. Both drivers ask a silent device again within this time.
        private const int SilenceMs = 15000;
        private const long Answered = long.MaxValue;

        private readonly Clock _clock;
        private SerialPort _port;
        private int _baud;
        private long _reopenAtMs, _askedAtMs = Answered;

        public SerialLine(string name, int baud, Clock clock)
        {
            Name = name;
            _baud = baud;
            _clock = clock;
        }

        /// <summary>What is written should draw an answer, so a port that is long without one is reopened.</summary>
        public bool LeadsToDevice = true;

        public bool IsOpen => _port != null;

        /// <summary>Returns what went wrong, or null.</summary>
        public Exception Open()
        {
            try
            {
                _askedAtMs = Answered;
                Claim();
                _port = new SerialPort(Name, _baud, Parity.None, 8, StopBits.One)
                {
                    ReadBufferSize = BufferBytes,
                    ReadTimeout = TimeOutMs,
                    WriteTimeout = TimeOutMs,
                };
                _port.Open();

                // Below this threshold nanoCLR raises no event for arriving bytes, and each event would allocate.
                _port.ReceivedBytesThreshold = int.MaxValue;
#if !NANOFRAMEWORK_1_0
                // A pty keeps what was sent while nobody had it open.
                _port.DiscardInBuffer();
#endif
                return null;
            }
            catch (Exception failure)
            {
                Close();
                return failure;
            }
        }

        public void SetBaud(int baud)
        {
            if (baud != _baud)
            {
                _baud = baud;
                Close();
                Open();
            }
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            if (_port == null && (_clock.NowMs() < _reopenAtMs || Open() != null))
            {
                return 0;
            }

            try
            {
                // nanoFramework's Read waits for all that it is asked for. A desktop port that has gone reports -1.
                int waiting = _port.BytesToRead;
                if (waiting >= 0)
                {
                    count = waiting < count ? waiting : count;
                    _askedAtMs = count == 0 ? _askedAtMs : Answered;
                    return count == 0 ? 0 : _port.Read(buffer, offset, count);
                }
            }
            catch (Exception)
            {
                // Each runtime and driver has its own exceptions for a broken line.
            }

            Close();
            return 0;
        }

        public void Write(byte[] buffer, int offset, int count)
        {
            long nowMs = _clock.NowMs();
            if (LeadsToDevice && _port != null && nowMs - SilenceMs >= _askedAtMs)
            {
                Close();
                Open();
            }

            _askedAtMs = nowMs < _askedAtMs ? nowMs : _askedAtMs;
            try
            {
                _port?.Write(buffer, offset, count);
            }
            catch (Exception)
            {
                Close();
            }
        }

        public void Dispose()
        {
            Close();
            _reopenAtMs = long.MaxValue;
        }

        /// <summary>Before each opening. It throws to prevent it.</summary>
        protected virtual void Claim()
        {
        }

        /// <summary>After each closing, and each opening that failed.</summary>
        protected virtual void Release()
        {
        }

        private void Close()
        {
            SerialPort port = _port;
            _port = null;
            try
            {
                port?.Dispose();
            }
            catch (Exception)
            {
                // A port that has gone cannot be flushed.
            }

            Release();
            _reopenAtMs = _clock.NowMs() + ReopenMs;
        }
    }
}
