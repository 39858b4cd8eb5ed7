using System;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>Checks and times the firmware wherever it runs. It touches no port or pin.</summary>
    internal static class Program
    {
        public static void Main()
        {
            Console.WriteLine("NanoTiva self-test. On a board it takes several minutes.");
            try
            {
                foreach (string line in new SelfTestRun(BuiltInPlan.Bytes()).Lines())
                {
                    Console.WriteLine(line);
                }
            }
            catch (Exception e)
            {
                // nanoCLR can end without a word on an exception that nothing catches.
                Console.WriteLine("Self-test FAILED: " + e.GetType().Name + ": " + e.Message);
            }
        }
    }
}
