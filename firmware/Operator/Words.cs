namespace NanoTiva.Firmware.Operator
{
    /// <summary>
    /// The operator protocol's text. On nanoCLR a literal allocates each time it is used, and a field does not.
    /// </summary>
    internal sealed class Words
    {
        public readonly string Start = "start", Stop = "stop", Target = "target", Bolus = "bolus", New = "new";
        public readonly string Ack = "ack", Acknowledge = "acknowledge", Status = "status", Syringe = "syringe";
        public readonly string Plan = "plan", Begin = "begin", End = "end", Help = "help";
        public readonly string Reboot = "reboot", Ping = "ping", Download = "download";
        public readonly string Manual = "manual", Rate = "rate";
        public readonly string All = "all", Suppression = "sr", Emg = "emg", Compartments = "compartments";
        public readonly string Propofol = "propofol", Remifentanil = "remifentanil";
        public readonly string Ok = "ok", Refused = "refused:", Error = "error:", Event = "event";
        public readonly string Mode = "mode", Sounding = "sounding", Alarms = "alarms", None = "none", Bis = "bis";
        public readonly string MlPerHour = "mL/h", Ce = "ce", Left = "left", Ml = "mL";
        public readonly string NotUnderstood = "not understood; try help", TooLong = "the line is too long";
        public readonly string NoUpload =
            "send 'plan begin BYTES', then 'plan HEX' lines with that many bytes, then 'plan end'";

        public readonly string Commands = "start | stop | target BIS | bolus propofol MG | bolus remifentanil UG | "
            + "manual | rate DRUG ML_PER_HOUR | end | ack | status [all] | syringe DRUG [ML] | new | "
            + "plan | plan begin BYTES | plan HEX | plan end";

        public readonly string LinkCommands = "| download OFFSET | ping N | reboot";
    }
}
