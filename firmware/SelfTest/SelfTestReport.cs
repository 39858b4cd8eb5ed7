using System;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>Checks and times the firmware wherever it runs, and gives the result as lines of text.</summary>
    internal static class SelfTestReport
    {
        public const string Heading = "NanoTiva self-test. On a board it takes several minutes.";
        public const string FailedMark = "Self-test FAILED: ";

        public static string[] Make()
        {
            try
            {
                return new SelfTestRun(BuiltInPlan.Bytes()).Lines();
            }
            catch (Exception e)
            {
                // nanoCLR can end with no message on an exception that nothing catches.
                return new[] { FailedMark + e.GetType().Name + ": " + e.Message };
            }
        }
    }
}
