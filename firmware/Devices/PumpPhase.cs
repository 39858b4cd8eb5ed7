namespace NanoTiva.Firmware.Devices
{
    /// <summary>Where a pump is on the way from a stop to a proven flow. Comparisons rely on this order.</summary>
    internal enum PumpPhase
    {
        Stopping,

        // At rest: a pump that is seen to move is stopped.
        Counting,
        Idle,
        Unpausing,
        Checking,
        Correcting,
        Rechecking,
        SettingRate,
        ProvingRate,

        // RUN is to be sent, or was sent and not answered.
        Starting,
        MaybeStarted,

        // Infusing: a pump that is seen to do anything else has been interrupted.
        Running,
        ChangingRate,
        ProvingChange,
        MaybeChanged,
    }

    /// <summary>What is wanted of a pump.</summary>
    internal enum PumpGoal
    {
        /// <summary>Nothing but STP, and a stall or a slip is forgotten.</summary>
        Stop,

        /// <summary>Nothing but STP, and a stall stays known.</summary>
        Withhold,

        /// <summary>No drug. Only a stalled pump is run, at its minimum rate, to learn when the line clears.</summary>
        Rest,

        /// <summary>The same, but a pump that is running stays so, at its minimum rate.</summary>
        Linger,
        Flow,
    }

    internal enum PumpCommand
    {
        None,
        Stop,
        WriteRate,
        Run,
        WriteSetting,

        // From here on, the reply has data.
        ReadSetting,
        ReadRate,
        Count,

        /// <summary>VER, whose reply is like no other, and so shows that no older reply is still to come.</summary>
        Resync,
    }

    /// <summary>The data of a reply, beside what the command should have drawn.</summary>
    internal enum PumpAnswer
    {
        Right,
        Wrong,

        /// <summary>Malformed, in another unit, or from a pump that is not in Safe mode.</summary>
        Unusable,
    }

    /// <summary>Which routine exchange the clock asks for.</summary>
    internal enum PumpDue
    {
        Nothing,
        KeepAlive,
        Count,
    }

    /// <summary>What a reading of the counter says of the flow.</summary>
    internal enum FlowEvidence
    {
        None,
        KeepingUp,
        Behind,
    }

    internal enum StopKey
    {
        None,

        /// <summary>The key, unless the counter shows a power cut whose alarm was lost.</summary>
        Suspected,
        Pressed,
    }
}
