using System;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>The self-test for an interpreter on a computer. It touches no port or pin.</summary>
    internal static class Program
    {
        public static void Main()
        {
            Console.WriteLine(SelfTestReport.Heading);
            foreach (string line in SelfTestReport.Make())
            {
                Console.WriteLine(line);
            }
        }
    }
}
