using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Log
{
    /// <summary>
    /// The numbers in a moment's record: what the supervisor was told, what it decided, and, when it set new rates,
    /// why. Most seconds need only the first four. Where there is one for each drug, propofol's comes first.
    /// </summary>
    internal static class MomentFields
    {
        public const int Reading = 0, Eeg = 1, Nanolitres = 2, ShortCount = 4;
        public const int Devices = 4, Counters = 5, Seconds = 7, Word = 8, Thousandths = 9, Unproven = 10;
        public const int Verdict = 12, AlarmBits = 13, Ordered = 14, PlainCount = 16;
        public const int Status = 16, Work = 17, Asked = 18, Limits = 20, Effect = 21, Held = 23, StepCount = 25;

        /// <summary>Where the verdict's parts begin, after the mode. Each pump's order takes four bits.</summary>
        public const int SoundingShift = 3, RefusalShift = 5, OrderShift = 10;

        /// <summary>In a pump's state. It lies beyond the other pump's seven bits.</summary>
        public const int GuessedBit = 1 << 14;

        /// <summary>Fills in the fields, and returns how many the record needs.</summary>
        /// <param name="fields">As the last moment left them.</param>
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
                && propofol.UnprovenMicrolitres == 0 && remifentanil.UnprovenMicrolitres == 0
                && fields[Devices] == devices && fields[Verdict] == verdict
                && fields[AlarmBits] == (int)decision.Alarms
                && fields[Ordered] == first.MicrolitresPerHour && fields[Ordered + 1] == second.MicrolitresPerHour)
            {
                return ShortCount;
            }

            fields[Devices] = devices;
            fields[Counters] = propofol.CounterMicrolitres;
            fields[Counters + 1] = remifentanil.CounterMicrolitres;
            fields[Seconds] = input.Seconds;
            fields[Word] = (int)input.Command;
            fields[Thousandths] = input.Thousandths;
            fields[Unproven] = propofol.UnprovenMicrolitres;
            fields[Unproven + 1] = remifentanil.UnprovenMicrolitres;
            fields[Verdict] = verdict;
            fields[AlarmBits] = (int)decision.Alarms;
            fields[Ordered] = first.MicrolitresPerHour;
            fields[Ordered + 1] = second.MicrolitresPerHour;
            return supervisor.Stepped ? StoreStep(supervisor.Dosing, fields) : PlainCount;
        }

        /// <summary>Makes the next record a full one, which can be read without those before it.</summary>
        public static void Forget(int[] fields) => fields[Devices] = -1;

        private static int StateOf(PumpReport pump) => (int)pump.Status | (pump.Confirmed ? 8 : 0)
            | (pump.FoundUsed ? 16 : 0) | (pump.Restarted ? 32 : 0) | (pump.CounterZeroed ? 64 : 0)
            | (pump.Guessed ? GuessedBit : 0);

        private static int StoreStep(Dosing dosing, int[] fields)
        {
            fields[Status] = (int)dosing.Status;
            fields[Work] = dosing.Work;
            fields[Asked] = Millionths(dosing.AskedPropofol);
            fields[Asked + 1] = Millionths(dosing.AskedRemifentanil);
            fields[Limits] = (int)dosing.Propofol.Limit | ((int)dosing.Remifentanil.Limit << 2);
            fields[Effect] = Millionths(dosing.Controller.Propofol.Effect);
            fields[Effect + 1] = Millionths(dosing.Controller.Remifentanil.Effect);
            fields[Held] = Millionths(dosing.Propofol.HeldCe);
            fields[Held + 1] = Millionths(dosing.Remifentanil.HeldCe);
            return StepCount;
        }

        // Rounded to the nearest, so that an answer given in millionths is logged exactly.
        private static int Millionths(double value) => value < -2000 ? -2_000_000_000
            : value < 2000 ? (int)(1e6 * value + (value < 0 ? -0.5 : 0.5))
            : 2_000_000_000;
    }
}
