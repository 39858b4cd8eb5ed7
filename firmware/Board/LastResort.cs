using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Board
{
    /// <summary>Stops the pumps without their drivers, whose state cannot be trusted after an exception.</summary>
    internal static class LastResort
    {
        private const int Rounds = 3;
        private const int ReplyMs = 50;

        // A pump that has heard half a frame is deaf until the line has been quiet for half a second.
        private const int QuietMs = 600;

        /// <summary>Nothing is read back. A pump that does not hear it stops at its own time-out.</summary>
        public static void StopPumps(ControlLoop loop, Wiring wiring, Clock clock)
        {
            // With no plan, no pump has been started.
            Plan plan = loop?.Case?.Supervisor.Plan;
            for (int round = 0; plan != null && round < Rounds; round++)
            {
                Stop(wiring.Propofol, plan.Propofol);
                clock.Sleep(ReplyMs);
                Stop(wiring.Remifentanil, plan.Remifentanil);
                clock.Sleep(QuietMs);
            }
        }

        private static void Stop(IBytePort port, DrugPlan drug)
        {
            byte[] frame = PumpFrame.Command(drug.PumpAddress, "STP");
            port.Write(frame, 0, frame.Length);
        }
    }
}
