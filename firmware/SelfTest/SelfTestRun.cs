namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>Runs the test case three times, and reports what the firmware sent and what that cost.</summary>
    internal sealed class SelfTestRun
    {
        public const string PassedLine = "Self-test passed.";

        private const long NotMeasured = long.MinValue;

        private readonly byte[] _plan;
        private readonly HeapMeter _heap = new();
        private readonly Timings _timings;
        private TestCase _case;
        private uint _digest;
        private int _runs;
        private long _allocatedBytes, _loadingBytes, _liveBytes;

        /// <exception cref="Plans.PlanException">The bytes are no plan, or not one for the binary protocol.</exception>
        public SelfTestRun(byte[] plan)
        {
            _plan = plan;
            _case = new TestCase(plan);
            _timings = new Timings(_case.Periods, _case.PeriodSeconds);
            MeasureStartUp();
            MeasureRunning();
        }

        /// <summary>The first thing that went wrong, or null.</summary>
        public string Failure;

        /// <summary>The same on every runtime, for one plan and one version of the firmware.</summary>
        public string DigestLine => "digest: " + _digest + " of " + _case.Commands + " pump commands";

        public string[] Lines()
        {
            int[] periods = _timings.Periods();
            double product = Timings.Mean(_timings.Product);
            int worst = Timings.IndexOfMost(periods);
            return new[]
            {
                DigestLine,
                "product: " + Text(product / 10) + " us for a 50x50 matrix times a vector",
                "period: mean " + Text(Timings.Mean(periods) / product) + " products, worst "
                    + Text(periods[worst] / product) + " (number " + (worst + 1) + " of " + _case.Periods + ")",
                "polls: " + _case.Polls / _case.Periods + " a period",
                SolverLine(product),
                "heap: " + (HeapMeter.SeesLiveObjects ? Bytes(_liveBytes) + " live, " : "")
                    + Bytes(_loadingBytes) + " allocated in start-up",
                "allocated after start-up: " + Bytes(_allocatedBytes),
                Failure == null ? PassedLine : SelfTestReport.FailedMark + Failure + ".",
            };
        }

        private static string Bytes(long bytes) => bytes == NotMeasured ? "(heap too small to tell)" : bytes + " bytes";

        // To two decimals. nanoCLR ignores format strings.
        private static string Text(double value)
        {
            long hundredths = (long)(100 * value + 0.5);
            return hundredths / 100 + "." + hundredths / 10 % 10 + hundredths % 10;
        }

        private static long Difference(long left, long leftAfterMore) =>
            left == HeapMeter.Overflowed || leftAfterMore == HeapMeter.Overflowed ? NotMeasured : left - leftAfterMore;

        private string SolverLine(double product)
        {
            int[] work = _timings.Work, ticks = _timings.Solve;
            double multiplyAdd = product / (Timings.Size * Timings.Size);
            int most = Timings.IndexOfMost(work);
            return "solver: mean " + (int)Timings.Mean(work) + " multiply-adds counted, in the time of "
                + (int)(Timings.Mean(ticks) / multiplyAdd) + "; most " + work[most] + ", in the time of "
                + (int)(ticks[most] / multiplyAdd);
        }

        private void MeasureStartUp()
        {
            _heap.Begin();
            long before = _heap.BytesLeft();
            _heap.Begin();
            _case.PowerUp();
            _loadingBytes = Difference(before, _heap.BytesLeft());
            _heap.Begin();
            _liveBytes = Difference(before, _heap.BytesLeft());
        }

        // nanoCLR takes its call frames from the heap, and keeps them for reuse until the next collection. So both
        // readings follow a whole run, and they differ only in whether a second case is run or just set up.
        private void MeasureRunning()
        {
            long withoutRun = LeftAfterTwoCases(false), withRun = LeftAfterTwoCases(true);
            _allocatedBytes = Difference(withoutRun, withRun);
            Failure ??= _allocatedBytes > 0 ? "the firmware allocates after start-up" : null;
        }

        private long LeftAfterTwoCases(bool runSecond)
        {
            _case = null;
            _heap.Begin();
            SetUp();
            Run();
            SetUp();
            if (!HeapMeter.SeesLiveObjects)
            {
                // .NET allocates as it loads types, and its set-up allocates less once the compiler has optimised it.
                _heap.Begin();
            }

            if (runSecond)
            {
                Run();
            }

            return _heap.BytesLeft();
        }

        private void SetUp()
        {
            _case = null;
            _case = new TestCase(_plan);
            _case.PowerUp();
        }

        private void Run()
        {
            _case.Run(_timings);
            bool differs = _runs++ > 0 && _case.Digest != _digest;
            _digest = _case.Digest;
            Failure ??= differs ? "two runs sent different commands" : _case.Script.Failure;
        }
    }
}
