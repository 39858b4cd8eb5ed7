using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Log
{
    /// <summary>
    /// The numbers in a decision's record: what the supervisor was told, what it decided, and, when it set new rates,
    /// why. Most seconds need only the first four. Where there is one for each drug, propofol's comes first.
    /// </summary>
    internal static class DecisionFields
    {
        public const int Reading = 0, Eeg = 1, Nanolitres = 2, ShortCount = 4;
        public const int Devices = 4, Counters = 5, LastRead = 7, Margins = 9, RunOn = 11;
        public const int Seconds = 13, CommandCode = 14, Thousandths = 15, Excess = 16;
        public const int Verdict = 18, AlarmBits = 19, Ordered = 20, PlainCount = 22;
        public const int Status = 22, Work = 23, Asked = 24, Limits = 26, Effect = 27, Held = 29, StepCount = 31;

        /// <summary>Where the verdict's parts begin, after the mode. Each pump's order takes four bits.</summary>
        public const int SoundingShift = 3, RefusalShift = 5, OrderShift = 10;

        /// <summary>In a pump's state. It lies beyond the other pump's seven bits.</summary>
        public const int UnverifiedBit = 1 << 14;

        /// <summary>Fills in the fields, and returns how many the record needs.</summary>
        /// <param name="fields">As the last decision left them.</param>
        public static int Store(SupervisorInput input, CaseSupervisor supervisor, int[] fields)
        {
            PumpReport propofol = input.Propofol, remifentanil = input.Remifentanil;
            Decision decision = supervisor.Decision;
            PumpOrder first = decision.Propofol, second = decision.Remifentanil;
            fields[Reading] = (input.BisTenths + 1) | (input.SqiTenths << 10);
            fields[Eeg] = (input.SuppressionTenths + 1) | ((input.EmgTenths + 1) << 10);
            fields[Nanolitres] = propofol.Nanolitres;
            fields[Nanolitres + 1] = remifentanil.Nanolitres;
            int devices = (int)input.Monitor | (StateOf(propofol) << 3) | (StateOf(remifentanil) << 10);
            int orders = (int)first.Action | ((int)first.Release << 2)
                | ((int)second.Action << 4) | ((int)second.Release << 6);
            int verdict = (int)decision.Mode | ((int)decision.Sounding << SoundingShift)
                | ((int)decision.Refusal << RefusalShift) | (orders << OrderShift);
            if (!supervisor.Stepped && input.Seconds == 1 && input.Command == Command.None
                && IsRoutine(propofol, fields, 0) && IsRoutine(remifentanil, fields, 1)
                && fields[Devices] == devices && fields[Verdict] == verdict
                && fields[AlarmBits] == (int)decision.Alarms
                && fields[Ordered] == first.MicrolitresPerHour && fields[Ordered + 1] == second.MicrolitresPerHour)
            {
                return ShortCount;
            }

            fields[Devices] = devices;
            fields[Counters] = propofol.CounterMicrolitres;
            fields[Counters + 1] = remifentanil.CounterMicrolitres;
            fields[LastRead] = propofol.ReadMicrolitres;
            fields[LastRead + 1] = remifentanil.ReadMicrolitres;
            fields[Margins] = propofol.MarginMicrolitres;
            fields[Margins + 1] = remifentanil.MarginMicrolitres;
            fields[RunOn] = propofol.RunOnMicrolitres;
            fields[RunOn + 1] = remifentanil.RunOnMicrolitres;
            fields[Seconds] = input.Seconds;
            fields[CommandCode] = (int)input.Command;
            fields[Thousandths] = input.Thousandths;
            fields[Excess] = propofol.ExcessMicrolitres;
            fields[Excess + 1] = remifentanil.ExcessMicrolitres;
            fields[Verdict] = verdict;
            fields[AlarmBits] = (int)decision.Alarms;
            fields[Ordered] = first.MicrolitresPerHour;
            fields[Ordered + 1] = second.MicrolitresPerHour;
            return supervisor.Stepped ? StoreStep(supervisor.Dosing, fields) : PlainCount;
        }

        /// <summary>Makes the next record a full one, which can be read without those before it.</summary>
        public static void Forget(int[] fields) => fields[Devices] = -1;

        // A resume can do with an older reading, unless the counter has since left zero. While the pump is doing as it
        // is told, an older margin will do too, and the run-on follows from the order.
        private static bool IsRoutine(PumpReport pump, int[] fields, int drug) => pump.ExcessMicrolitres == 0
            && (fields[LastRead + drug] > 0 || pump.ReadMicrolitres == 0)
            && ((pump.Confirmed && pump.Status != PumpStatus.Slipping)
                || (fields[Margins + drug] == pump.MarginMicrolitres && fields[RunOn + drug] == pump.RunOnMicrolitres));

        private static int StateOf(PumpReport pump) => (int)pump.Status | (pump.Confirmed ? 8 : 0)
            | (pump.FoundUsed ? 16 : 0) | (pump.Restarted ? 32 : 0) | (pump.CounterZeroed ? 64 : 0)
            | (pump.Unverified ? UnverifiedBit : 0);

        private static int StoreStep(Dosing dosing, int[] fields)
        {
            fields[Status] = (int)dosing.Status;
            fields[Work] = dosing.Work;
            fields[Asked] = Millionths(dosing.AskedPropofol);
            fields[Asked + 1] = Millionths(dosing.AskedRemifentanil);
            fields[Limits] = (int)dosing.Propofol.Limit | ((int)dosing.Remifentanil.Limit << 2);
            fields[Effect] = Millionths(dosing.Controller.Propofol.Effect);
            fields[Effect + 1] = Millionths(dosing.Controller.Remifentanil.Effect);
            fields[Held] = Millionths(dosing.PropofolLevel.Ce);
            fields[Held + 1] = Millionths(dosing.RemifentanilLevel.Ce);
            return StepCount;
        }

        // Rounded to the nearest, so that an answer given in millionths is logged exactly.
        private static int Millionths(double value) => value < -2000 ? -2_000_000_000
            : value < 2000 ? (int)(1e6 * value + (value < 0 ? -0.5 : 0.5))
            : 2_000_000_000;
    }
}
