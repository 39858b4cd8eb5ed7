using static NanoTiva.Firmware.Supervisor.AlarmPriority;

namespace NanoTiva.Firmware.Supervisor
{
    internal enum AlarmPriority
    {
        None,
        Low,
        Medium,
        High,
    }

    /// <summary>Receives the rows of the <see cref="AlarmTable"/>, and keeps what it needs of them.</summary>
    internal interface IAlarmRows
    {
        /// <param name="delaySeconds">For how long the condition must hold before the alarm is raised.</param>
        /// <param name="meaning">The headline that the operator sees.</param>
        void Add(
            Alarms alarm, string name, AlarmPriority priority, int delaySeconds, string meaning, string condition,
            string clears, string advice);
    }

    /// <summary>
    /// Every alarm: its name, priority, delay, condition, clearing rule and advice. The firmware takes the names,
    /// priorities and delays from here, the live view takes the words, and docs/alarms.md is tested against it.
    /// </summary>
    internal static class AlarmTable
    {
        public const int Count = 32, RemifentanilShift = 7;

        /// <summary>Stands for the drug's name in the rows of a pump, which hold for both pumps.</summary>
        public const string Drug = "DRUG";

        public const Alarms OfPropofolPump = (Alarms)(((1 << RemifentanilShift) - 1) * (int)Alarms.PropofolSilent);

        // The thresholds of the alarms that watch the patient, which PatientWatch applies.
        public const double FarBis = 20, OffTargetBis = 10, ShortOfTargetBis = 3, RisingDemand = 1.4;
        public const int SuppressedTenths = 100, HighEmgTenths = 550;

        /// <summary>An induction takes minutes, so <c>bis-high</c> waits until it has lasted this long.</summary>
        public const int InductionSeconds = 300;

        /// <summary>A patient alarm outlasts its condition by this long, so that noise does not end it.</summary>
        public const int ClearSeconds = 10;

        private static readonly Columns Kept = ReadColumns();

        /// <summary>By bit.</summary>
        public static string[] Names => Kept.Names;

        public static int DelaySecondsOf(Alarms alarm) => Kept.DelaySeconds[BitOf(alarm)];

        /// <summary>The highest priority among the alarms.</summary>
        public static AlarmPriority PriorityOf(Alarms alarms) =>
            alarms == Alarms.None ? None
            : (alarms & Kept.HighAlarms) != 0 ? High
            : (alarms & Kept.MediumAlarms) != 0 ? Medium
            : Low;

        /// <summary>Those of the alarms that are of high priority.</summary>
        public static Alarms HighAmong(Alarms alarms) => alarms & Kept.HighAlarms;

        /// <summary>The rows are handed over, not stored, because a board has no heap to spare for words.</summary>
        public static void List(IAlarmRows rows)
        {
            ListPatient(rows);
            ListPump(rows);
            ListController(rows);
        }

        private static void ListPatient(IAlarmRows rows)
        {
            const string WhenAbsent = "The condition has been absent for 10 s";
            rows.Add(
                Alarms.BisHigh, "bis-high", High, delaySeconds: 60, "BIS is far above the target",
                condition: "BIS is more than 20 above the target. It is not raised in the first 300 s of induction",
                clears: WhenAbsent,
                advice: "The patient may be waking. Check the lines, syringes and stimulation.");
            rows.Add(
                Alarms.BisLow, "bis-low", Medium, delaySeconds: 60, "BIS is far below the target",
                condition: "BIS is more than 20 below the target",
                clears: WhenAbsent,
                advice: "Check the sensor, and announce any bolus. If in doubt, type 'stop'.");
            rows.Add(
                Alarms.OffTarget, "off-target", Medium, delaySeconds: 300, "BIS is staying away from the target",
                condition: "After induction, BIS is more than 10 from the target, on either side",
                clears: WhenAbsent,
                advice: "Check the patient, the lines and the sensor. To set the rates yourself, type 'manual'.");
            rows.Add(
                Alarms.DemandRising, "demand-rising", Medium, delaySeconds: 10, "The need for propofol has risen",
                condition: "The controller has raised the model's propofol level to 1.4 times its recent mean, or to "
                    + "as little as 1.2 times if BIS is staying above the target",
                clears: WhenAbsent,
                advice: "Check that the propofol line is in the vein, and that BIS fits how the patient looks.");
            rows.Add(
                Alarms.Ceiling, "ceiling", Medium, delaySeconds: 30, "A concentration ceiling has been reached",
                condition: "A ceiling keeps BIS more than 3 above the target. In manual mode, and with no delay: a "
                    + "ceiling would have cut the rate, or has been passed",
                clears: "The condition has been absent for 10 s, or at once in manual mode",
                advice: "Check that the drug reaches the patient. Only 'manual' can give more than a ceiling allows.");
            rows.Add(
                Alarms.Suppression, "suppression", Medium, delaySeconds: 60, "The EEG is suppressed",
                condition: "The monitor's suppression ratio is over 10 %",
                clears: WhenAbsent,
                advice: "The patient may be very deep, whatever BIS reads. The controller will not raise propofol.");
            rows.Add(
                Alarms.Emg, "emg", Low, delaySeconds: 15, "Muscle activity may be raising BIS",
                condition: "After induction, the monitor's EMG is over 55 dB",
                clears: WhenAbsent,
                advice: "Dosing still follows BIS. Check for pain, shivering and the muscle relaxant.");
            rows.Add(
                Alarms.SignalLost, "signal-lost", High, delaySeconds: 10, "No usable BIS",
                condition: "No valid reading has arrived",
                clears: "Three valid readings have arrived, or the case has ended",
                advice: "Check the sensor and the monitor's cable, and watch the patient.");
        }

        private static void ListPump(IAlarmRows rows)
        {
            rows.Add(
                Alarms.PropofolSilent, "DRUG-silent", High, delaySeconds: 3, "DRUG pump does not answer",
                condition: "The pump does not answer",
                clears: "It answers",
                advice: "Check its power and cable. It stops by itself.");
            rows.Add(
                Alarms.PropofolFault, "DRUG-fault", High, delaySeconds: 0, "DRUG pump is not doing as told",
                condition: "The pump refuses a setting, its counter falls behind its rate, or it has not confirmed "
                    + "an order for 8 s",
                clears: "It is seen doing as told",
                advice: "Check its display, the syringe and the drive. If this lasts, type 'stop'.");
            rows.Add(
                Alarms.PropofolStalled, "DRUG-stalled", High, delaySeconds: 0, "DRUG line is blocked",
                condition: "The pump reports a stall",
                clears: "The pump has given 0.1 mL without stalling, or has idled for 10 s; or dosing stops",
                advice: "Clear the line. It may release stored drug. The pump is tried again by itself.");
            rows.Add(
                Alarms.PropofolEmpty, "DRUG-empty", High, delaySeconds: 0, "DRUG syringe is empty",
                condition: "The pump stalls with under 2 % of the syringe left",
                clears: "As for a stall",
                advice: "Change it, then type 'syringe DRUG'.");
            rows.Add(
                Alarms.PropofolPaused, "DRUG-paused", High, delaySeconds: 0, "DRUG pump was stopped at its keypad",
                condition: "The pump has halted, and neither a command nor a fault explains it",
                clears: "The operator types 'start', or in manual mode gives this pump a rate",
                advice: "Type 'start' when it may run again. In manual mode, set its rate instead.");
            rows.Add(
                Alarms.PropofolRestarted, "DRUG-restarted", Medium, delaySeconds: 0,
                "DRUG pump stopped and was restarted",
                condition: "The pump stopped by itself, as in a power cut, and the controller started it again",
                clears: "After 60 s",
                advice: "Check its power and cable.");
            rows.Add(
                Alarms.PropofolLow, "DRUG-low", Low, delaySeconds: 0, "DRUG syringe is nearly empty",
                condition: "Under 15 % of the syringe is left, reckoned from a full one or from 'syringe'",
                clears: "The syringe has been changed, or the case has ended",
                advice: "Change it soon, then type 'syringe DRUG'.");
        }

        private static void ListController(IAlarmRows rows)
        {
            const string Restart = "Check that it is the same patient. Announce any bolus, then type 'start'.";
            const string AtACommand = "The operator types 'start', 'manual' or 'end'";
            rows.Add(
                Alarms.NoPlan, "no-plan", High, delaySeconds: 0, "There is no plan",
                condition: "No plan has been loaded. This alarm cannot be acknowledged",
                clears: "A plan is loaded",
                advice: "Load the plan for this patient.");
            rows.Add(
                Alarms.CaseUnderWay, "case-under-way", High, delaySeconds: 0, "The patient may already have had drug",
                condition: "There are signs of drug that the models lack. It also comes with each of the next two "
                    + "alarms",
                clears: "The operator types 'new', or the other alarm clears",
                advice: "Nothing is being given. A resumed case needs 'start'. For a new patient, type 'new' and then "
                    + "'start'; otherwise dose by hand.");
            rows.Add(
                Alarms.HistoryRestored, "history-restored", High, delaySeconds: 0,
                "The case was restored after a restart",
                condition: "The case has been read back from the journal or a log",
                clears: "The operator types 'start', 'manual', 'end' or 'new'",
                advice: Restart);
            rows.Add(
                Alarms.Interrupted, "interrupted", High, delaySeconds: 0, "Dosing was interrupted",
                condition: "The controller hung for over 60 s, or lost the monitor and both pumps together",
                clears: AtACommand,
                advice: Restart);
            rows.Add(
                Alarms.Solver, "solver", High, delaySeconds: 0, "The controller cannot work out a rate",
                condition: "The control law has given no answer at three steps in a row",
                clears: "It answers, or is no longer in charge",
                advice: "It holds the present level. If this lasts, type 'manual' and set the rates yourself.");
            rows.Add(
                Alarms.Overrun, "overrun", Medium, delaySeconds: 0, "The controller fell behind the clock",
                condition: "The controller missed a period, or was held up for 4 s",
                clears: "After 60 s",
                advice: "Close other programs, and check both pumps.");
            rows.Add(
                Alarms.JournalFailed, "journal-failed", Medium, delaySeconds: 0, "The case cannot be saved",
                condition: "The journal's store is missing, full or far too slow",
                clears: "A write succeeds in time",
                advice: "It will not survive a reset. Check the storage, and keep the power on.");
            rows.Add(
                Alarms.JournalDamaged, "journal-damaged", Medium, delaySeconds: 0, "The saved case is damaged",
                condition: "At power-up a stored entry was unreadable, or came from other firmware",
                clears: "Dosing starts, or the operator types 'new'",
                advice: "The drug history is unknown. Dose by hand, or type 'new' for a new patient.");
            rows.Add(
                Alarms.JournalSlow, "journal-slow", Low, delaySeconds: 0, "Saving the case is slow",
                condition: "The journal's last write took over 250 ms",
                clears: "A write is quicker",
                advice: "Dosing goes on. Check the storage after the case.");
            rows.Add(
                Alarms.LogFailed, "log-failed", Low, delaySeconds: 0, "The case log cannot be written",
                condition: "A record of the case log was lost",
                clears: "At the next power-up, since the log stays incomplete",
                advice: "Dosing goes on. Free some space on the disk.");
        }

        private static int BitOf(Alarms alarm)
        {
            int bit = 0;
            while ((Alarms)(1 << bit) != alarm)
            {
                bit++;
            }

            return bit;
        }

        private static Columns ReadColumns()
        {
            var columns = new Columns();
            List(columns);
            return columns;
        }

        private sealed class Columns : IAlarmRows
        {
            public readonly string[] Names = new string[Count];
            public readonly short[] DelaySeconds = new short[Count];
            public Alarms HighAlarms, MediumAlarms;

            public void Add(
                Alarms alarm, string name, AlarmPriority priority, int delaySeconds, string meaning, string condition,
                string clears, string advice)
            {
                int bit = BitOf(alarm);
                if ((alarm & OfPropofolPump) == 0)
                {
                    Keep(bit, name, priority, delaySeconds);
                    return;
                }

                string fault = name.Substring(Drug.Length);
                Keep(bit, "propofol" + fault, priority, delaySeconds);
                Keep(bit + RemifentanilShift, "remifentanil" + fault, priority, delaySeconds);
            }

            private void Keep(int bit, string name, AlarmPriority priority, int delaySeconds)
            {
                Names[bit] = name;
                DelaySeconds[bit] = (short)delaySeconds;
                HighAlarms |= priority == High ? (Alarms)(1 << bit) : 0;
                MediumAlarms |= priority == Medium ? (Alarms)(1 << bit) : 0;
            }
        }
    }
}
