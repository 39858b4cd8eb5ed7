namespace NanoTiva.Plans
{
    /// <summary>The families of control law, which decide what a plan holds.</summary>
    internal static class ControllerKinds
    {
        public static bool IsMpc(ControllerKind kind) =>
            kind is ControllerKind.Clinical or ControllerKind.Benchmark or ControllerKind.Paper;

        public static bool IsPid(ControllerKind kind) => kind is ControllerKind.Pid or ControllerKind.TunedPid;

        /// <summary>Whether the law has an estimator of the patient's response.</summary>
        public static bool Learns(ControllerKind kind) => kind is ControllerKind.Clinical or ControllerKind.Benchmark;
    }
}
