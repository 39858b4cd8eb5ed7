using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// One drug's effect site under the learnt ke0, fed by the nominal plasma. It carries its derivative with respect
    /// to ln ke0, so a new estimate of ke0 corrects the concentration as though it had held all along.
    /// </summary>
    internal sealed class LearntEffectSite
    {
        private readonly DrugModel _model;

        // The last DelaySeconds + 1 values, as straight lines in the speed: level = intercept + slope·speed.
        private readonly double[] _intercepts, _slopes;
        private int _newest;
        private double _speed, _rate, _share, _lastPlasma;

        public LearntEffectSite(DrugModel model, int delaySeconds, double startPotency)
        {
            _model = model;
            _intercepts = new double[delaySeconds + 1];
            _slopes = new double[delaySeconds + 1];
            StartC50 = model.Plan.C50 / Real.Exp(startPotency);
        }

        /// <summary>The Ce50 assumed before any reading.</summary>
        public readonly double StartC50;

        /// <summary>Potency for each unit of concentration, as learnt.</summary>
        public double Scale;

        /// <summary>The potency behind the present reading, and its derivative with respect to the speed.</summary>
        public double DelayedPotency, DelayedSlope;

        /// <summary>As learnt.</summary>
        public double Ke0PerSecond => _rate;

        /// <summary>The present concentration under the learnt ke0.</summary>
        public double Level => Real.Max(0, _intercepts[_newest] + _slopes[_newest] * _speed);

        /// <summary>Follows the model through one second.</summary>
        public void Advance()
        {
            int at = _newest;
            double slope = _slopes[at], level = _intercepts[at] + slope * _speed, plasma = _model.Plasma;
            level = level < 0 ? 0 : level;
            double gain = _share * (0.5 * (plasma + _lastPlasma) - level);
            slope += gain - _share * slope;
            _newest = at = at + 1 == _slopes.Length ? 0 : at + 1;
            _intercepts[at] = level + gain - slope * _speed;
            _slopes[at] = slope;
            _lastPlasma = plasma;
        }

        /// <summary>Takes new estimates of ln(Ce50 nominal / Ce50) and ln(ke0 / ke0 nominal).</summary>
        public void Learn(double potency, double speed)
        {
            DrugPlan plan = _model.Plan;
            Scale = Real.Exp(potency) / plan.C50;
            _rate = Real.Exp(speed) * plan.Ke0PerSecond;
            _share = _rate / (1 + 0.5 * _rate);
            _speed = speed;
        }

        public void Serialize(StateCodec codec)
        {
            _lastPlasma = codec.Number(_lastPlasma);
            SerializeEnds(codec, _intercepts);
            SerializeEnds(codec, _slopes);
        }

        /// <summary>Sets the two delayed fields.</summary>
        public void LookBack()
        {
            int oldest = _newest + 1 == _slopes.Length ? 0 : _newest + 1;
            double slope = _slopes[oldest], level = _intercepts[oldest] + slope * _speed;
            DelayedPotency = level < 0 ? 0 : Scale * level;
            DelayedSlope = Scale * slope;
        }

        /// <summary>The learnt potency some time ahead, were the plasma to stay as it is.</summary>
        public double PotencyAhead(double seconds) => Scale * Approach(Level, _rate * seconds);

        /// <summary>The nominal model's concentration some time ahead, likewise.</summary>
        public double NominalLevelAhead(double seconds) => Approach(_model.Effect, _model.Plan.Ke0PerSecond * seconds);

        // The delay's seconds would be half of a checkpoint. A restart loses an unknown time in any case, so a
        // straight line between their ends serves.
        private void SerializeEnds(StateCodec codec, double[] line)
        {
            int count = line.Length, oldest = (_newest + 1) % count;
            double first = codec.Number(line[oldest]), last = codec.Number(line[_newest]);
            if (first != line[oldest] || last != line[_newest])
            {
                for (int age = 0; age < count; age++)
                {
                    line[(_newest + count - age) % count] = age == 0 ? last : last + (first - last) * age / (count - 1);
                }
            }
        }

        // 1 − e^−x is taken as x/(1 + x), which also allows for the plasma falling back.
        private double Approach(double level, double x) => level + (_model.Plasma - level) * x / (1 + x);
    }
}
