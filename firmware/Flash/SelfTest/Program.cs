using System;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>The self-test for a board. It reports on the debug link, and on any operator port.</summary>
    internal static class Program
    {
        private const int RepeatMs = 2000;

        public static void Main()
        {
            var clock = new Clock();
            LineWriter port = OpenOperatorPort(clock);
            Console.WriteLine(SelfTestReport.Heading);
            port?.Word(SelfTestReport.Heading).Send();
            string[] report = SelfTestReport.Make();
            foreach (string line in report)
            {
                Console.WriteLine(line);
            }

            // The report is repeated, so that a computer may begin to listen at any time.
            while (port != null)
            {
                port.Word(SelfTestReport.Heading).Send();
                foreach (string line in report)
                {
                    port.Word(line).Send();
                }

                clock.Sleep(RepeatMs);
            }
        }

        private static LineWriter OpenOperatorPort(Clock clock)
        {
            try
            {
                IBytePort port = new Pins(clock).OpenOperator();
                return port == null ? null : new LineWriter(port);
            }
            catch (Exception e)
            {
                Console.WriteLine("The operator port cannot be set up: " + e.GetType().Name + " " + e.Message);
                return null;
            }
        }
    }
}
