using System;
using System.Device.Gpio;
using System.Threading;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Board
{
    internal static class Program
    {
        public static void Main()
        {
            // The controller is never disposed of, so that the alarm pin stays high after a failure.
            var clock = new Clock();
            var board = new BoardLoop(new Panel(new GpioController()), clock, new DebugLink(clock));
            try
            {
                Begin(board);
                while (board.Step())
                {
                }
            }
            catch (Exception failure)
            {
                board.Fail(failure);
            }

            Thread.Sleep(Timeout.Infinite);
        }

        // Apart from Main, so that the plan's bytes are freed once they have been read.
        private static void Begin(BoardLoop board)
        {
            Pins.MapUarts();
            byte[] plan = BuiltInPlan.Bytes();
            board.Begin(board.Connect(new Pins(), Plan.FromBytes(plan).Monitor), plan);
        }
    }
}
