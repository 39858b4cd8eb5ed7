namespace NanoTiva.Plans
{
    /// <summary>The control law that a plan was made for.</summary>
    public enum ControllerKind
    {
        /// <summary>Tracking MPC from BIS alone, tuned for caution. It has effect-site ceilings by default.</summary>
        Clinical = 0,

        /// <summary>The same controller, tuned for the field's Monte Carlo benchmark.</summary>
        Benchmark = 1,

        /// <summary>The paper's MPC for tracking, literally. It trusts its model and does not use BIS.</summary>
        Paper = 2,

        /// <summary>The ratio PID with its published gains, which suit a monitor with no delay.</summary>
        Pid = 3,

        /// <summary>A PID tuned on twins of real patients: the yardstick for the others.</summary>
        TunedPid = 4,

        /// <summary>Effect-site target-controlled infusion of both drugs. It does not use BIS.</summary>
        Tci = 5,

        /// <summary>A law that the desktop harness supplies. The plan has only its models and limits.</summary>
        External = 6,
    }
}
