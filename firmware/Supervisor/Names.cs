namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// The words for modes, alarms and refusals, by number or bit. nanoCLR cannot name an enum's value.
    /// </summary>
    internal static class Names
    {
        public static readonly string[] Modes = { "standby", "automatic", "fallback", "stopped", "manual", "ended" };

        public static readonly string[] Priorities = { "none", "low", "medium", "high" };

        public static string[] Alarms => AlarmTable.Names;

        public static readonly string UnknownMessage =
            "notice: the monitor sends a message that cannot be read; its length in bytes is";

        public static readonly string[] Refusals =
        {
            "",
            "there is no plan",
            "a pump is not ready",
            "there is no good BIS signal",
            "a pump's counter or the BIS shows a case under way, whose drug history is unknown",
            "BIS shows that the patient is not awake",
            "dosing is already running",
            "this controller has a drug history; reset it first",
            "the value is out of range",
            "the plan does not fit the ports: it names another monitor protocol, one address for a shared line, "
                + "or an external controller",
            "rates are set by hand only in manual mode; type 'manual' first",
            "no case has begun",
        };
    }
}
