using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Log
{
    /// <summary>
    /// The numbers in a moment's record: what the supervisor was told, what it decided, and, when it set new rates,
    /// why. Concentrations, rates asked for and estimates are in millionths.
    /// </summary>
    internal static class MomentFields
    {
        public const int PlainCount = 19;
        public const int StepCount = 32;

        /// <summary>Fills in the fields, and returns how many there are.</summary>
        public static int Store(Moment moment, CaseSupervisor supervisor, int[] fields)
        {
            Dosing dosing = supervisor.Dosing;
            fields[0] = moment.Seconds;
            fields[1] = moment.BisTenths;
            fields[2] = moment.SqiTenths;
            fields[3] = (int)moment.Monitor;
            fields[4] = moment.LogFailed ? 1 : 0;
            fields[5] = (int)moment.Command;
            fields[6] = moment.Thousandths;
            StorePump(moment.Propofol, fields, 7);
            StorePump(moment.Remifentanil, fields, 10);

            fields[13] = (int)supervisor.Mode;
            fields[14] = (int)supervisor.AlarmBoard.Active;
            fields[15] = (int)supervisor.AlarmBoard.Sounding;
            fields[16] = (int)supervisor.Refusal;
            fields[17] = dosing.Propofol.MicrolitresPerHour;
            fields[18] = dosing.Remifentanil.MicrolitresPerHour;
            if (!supervisor.Stepped)
            {
                return PlainCount;
            }

            Controller controller = dosing.Controller;
            ResponseEstimator estimator = (controller.Law as TrackingMpc)?.Estimator;
            fields[19] = (int)dosing.Status;
            fields[20] = dosing.Work;
            fields[21] = Millionths(controller.TargetBis);
            fields[22] = estimator == null ? 0 : Millionths(estimator.Sensitivity);
            fields[23] = estimator == null ? 0 : Millionths(estimator.Offset);
            StoreDrug(dosing.Propofol, controller.Propofol, fields, 24);
            StoreDrug(dosing.Remifentanil, controller.Remifentanil, fields, 28);
            return StepCount;
        }

        public static void Load(int[] fields, Moment moment)
        {
            moment.Seconds = fields[0];
            moment.BisTenths = fields[1];
            moment.SqiTenths = fields[2];
            moment.Monitor = (MonitorStatus)fields[3];
            moment.LogFailed = fields[4] != 0;
            moment.Command = (Command)fields[5];
            moment.Thousandths = fields[6];
            LoadPump(fields, 7, moment.Propofol);
            LoadPump(fields, 10, moment.Remifentanil);
        }

        private static void StorePump(PumpReport pump, int[] fields, int at)
        {
            fields[at] = (int)pump.Status | (pump.Confirmed ? 8 : 0)
                | (pump.FoundUsed ? 16 : 0) | (pump.Restarted ? 32 : 0) | (pump.UnprovenMicrolitres << 6);
            fields[at + 1] = pump.Nanolitres;
            fields[at + 2] = pump.CounterMicrolitres;
        }

        private static void LoadPump(int[] fields, int at, PumpReport pump)
        {
            pump.Status = (PumpStatus)(fields[at] & 7);
            pump.Confirmed = (fields[at] & 8) != 0;
            pump.FoundUsed = (fields[at] & 16) != 0;
            pump.Restarted = (fields[at] & 32) != 0;
            pump.UnprovenMicrolitres = fields[at] >> 6;
            pump.Nanolitres = fields[at + 1];
            pump.CounterMicrolitres = fields[at + 2];
        }

        private static void StoreDrug(DrugChannel drug, DrugModel model, int[] fields, int at)
        {
            fields[at] = Millionths(drug.Asked);
            fields[at + 1] = (int)drug.Limit;
            fields[at + 2] = Millionths(model.Effect);
            fields[at + 3] = Millionths(drug.HoldCe);
        }

        private static int Millionths(double value) =>
            value - value == 0 ? (int)(1e6 * Real.Clamp(value, -2000, 2000)) : 0;
    }
}
