using nanoFramework.Runtime.Native;

namespace NanoTiva.Firmware.Board
{
    internal static class Program
    {
        public static void Main()
        {
            var clock = new Clock();
            var pins = new Pins(clock);
            var board = new BoardLoop(new Panel(pins), clock, new DebugLink(clock));
            board.PowerUp(pins, BuiltInPlan.Bytes());
            while (!board.RebootIsDue)
            {
                board.Step();
            }

            Power.RebootDevice();
        }
    }
}
