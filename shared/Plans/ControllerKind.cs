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

        /// <summary>The ratio PID, the yardstick for the others.</summary>
        Pid = 3,
    }
}
