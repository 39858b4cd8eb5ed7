namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// What the operator has asked for. Values are in thousandths. The numbers are part of the case log's format.
    /// </summary>
    internal enum Command
    {
        None = 0,
        Start = 1,
        Stop = 2,

        /// <summary>The value is a BIS.</summary>
        Target = 3,

        /// <summary>The value is in mg.</summary>
        PropofolBolus = 4,

        /// <summary>The value is in µg.</summary>
        RemifentanilBolus = 5,

        Acknowledge = 6,

        /// <summary>The patient has had no drug, whatever the pumps' counters and the history say.</summary>
        NewCase = 7,

        /// <summary>A syringe has been put in. The value is its content in mL, or zero for a full one.</summary>
        PropofolSyringe = 8,
        RemifentanilSyringe = 9,

        /// <summary>Take up a stored case after a restart. It is given at start-up, never by the operator.</summary>
        Resume = 10,

        /// <summary>The operator takes over the rates from the control law.</summary>
        Manual = 11,

        /// <summary>The operation is over, and the patient is meant to wake.</summary>
        End = 12,

        /// <summary>In manual mode. The value is in mL/h.</summary>
        PropofolRate = 13,
        RemifentanilRate = 14,
    }

    /// <summary>Why a command was not carried out. The numbers are part of the case log's format.</summary>
    internal enum Refusal
    {
        None = 0,
        NoPlan = 1,
        PumpNotReady = 2,
        NoSignal = 3,
        CaseUnderWay = 4,
        NotAwake = 5,
        Running = 6,
        HasHistory = 7,
        OutOfRange = 8,
        PlanDoesNotFit = 9,
        NotManual = 10,
        NoCase = 11,
    }
}
