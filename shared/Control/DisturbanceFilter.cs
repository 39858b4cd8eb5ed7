using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// The gains of the Kalman filter that splits what the drugs do not explain into a lasting offset and a transient
    /// that dies away. The gains do not depend on the candidate, so one covariance serves for all of them.
    /// </summary>
    /// <remarks>
    /// Patients differ severalfold in noise, so the noise is measured, and the variances of the reading and of the
    /// transient are multiples of it. An error that stands in a steady signal is then soon taken to be lasting.
    /// </remarks>
    internal sealed class DisturbanceFilter
    {
        // The plan's reading variance is for a reading that stands for this many seconds.
        private const double ReadingSeconds = 5;

        private readonly EstimatorPlan _tuning;
        private double _offsetVariance, _covariance, _transientVariance, _noiseVariance;

        public DisturbanceFilter(EstimatorPlan tuning)
        {
            _tuning = tuning;
            _noiseVariance = tuning.FirstNoiseVariance;
            _transientVariance = tuning.TransientVariance * Noise;
        }

        /// <summary>
        /// Of the last update: the share of a transient that was left, and the innovation's variance.
        /// </summary>
        public double Kept, InnovationVariance;

        /// <summary>Of the last update: the shares of an innovation that the offset and the transient take.</summary>
        public double OffsetGain, TransientGain;

        private double Noise => _noiseVariance + _tuning.LeastNoiseVariance;

        /// <summary>Works out the gains for a reading.</summary>
        /// <param name="seconds">The time since the last update.</param>
        /// <param name="readSeconds">The time that the reading stands for.</param>
        public void Update(int seconds, int readSeconds)
        {
            if (readSeconds < seconds)
            {
                // Anything may have happened while there were no readings to learn from.
                double first = _tuning.FirstNoiseVariance;
                _noiseVariance = first + KeptAfter(seconds - readSeconds) * (_noiseVariance - first);
            }

            double kept = Kept = KeptAfter(seconds);
            _offsetVariance += _tuning.OffsetDrift * seconds;
            _covariance *= kept;
            _transientVariance = TransientVarianceAfter(kept);

            double onOffset = _offsetVariance + _covariance, onTransient = _covariance + _transientVariance;
            InnovationVariance = onOffset + onTransient + ReadingVariance(readSeconds);
            OffsetGain = onOffset / InnovationVariance;
            TransientGain = onTransient / InnovationVariance;
            _offsetVariance -= OffsetGain * onOffset;
            _covariance -= OffsetGain * onTransient;
            _transientVariance -= TransientGain * onTransient;
        }

        /// <summary>Takes the innovation of an update, as a mean over the candidates.</summary>
        public void MeasureNoise(double innovation, int readSeconds) =>
            _noiseVariance = RunningMean(_noiseVariance, innovation * innovation, readSeconds);

        /// <summary>Adds a value that stands for some seconds to a mean over the time that a transient lasts.</summary>
        public double RunningMean(double mean, double value, int seconds) =>
            mean + (value - mean) * seconds / (seconds + _tuning.TransientSeconds);

        /// <summary>The share of a transient that is left after some time.</summary>
        public double KeptAfter(int seconds) => Real.Exp(-seconds / _tuning.TransientSeconds);

        /// <summary>The variance of a reading some time ahead, were the drugs' effect known.</summary>
        public double VarianceAhead(int seconds)
        {
            double kept = KeptAfter(seconds);
            return _offsetVariance + _tuning.OffsetDrift * seconds + 2 * kept * _covariance
                + TransientVarianceAfter(kept) + ReadingVariance(ReadingSeconds);
        }

        public void Serialize(StateCodec codec)
        {
            _offsetVariance = codec.Number(_offsetVariance);
            _covariance = codec.Number(_covariance);
            _transientVariance = codec.Number(_transientVariance);
            _noiseVariance = codec.Number(_noiseVariance);
        }

        private double TransientVarianceAfter(double kept) =>
            kept * kept * _transientVariance + (1 - kept * kept) * _tuning.TransientVariance * Noise;

        private double ReadingVariance(double readSeconds) =>
            _tuning.ReadingVariance * Noise * ReadingSeconds / readSeconds;
    }
}
