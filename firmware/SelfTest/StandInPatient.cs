using NanoTiva.Control;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>The plan's nominal patient, but more sensitive to the drugs than the controller expects.</summary>
    internal sealed class StandInPatient
    {
        private const double Sensitivity = 1.15;
        private const double NoiseSpan = 20;
        private const double NoiseMemory = 0.8;

        private readonly Plan _plan;
        private readonly DrugModel _propofol, _remifentanil;
        private double _propofolMl, _remifentanilMl, _noise;
        private uint _random = 1;

        public StandInPatient(Plan plan)
        {
            _plan = plan;
            _propofol = new DrugModel(plan.Propofol);
            _remifentanil = new DrugModel(plan.Remifentanil);
        }

        public double Bis;

        /// <summary>What came from the pumps in the last second.</summary>
        public double PropofolMg, RemifentanilUg;

        /// <summary>BIS with slow noise, whose standard deviation is about 2.</summary>
        public double NoisyBis => Real.Clamp(Bis + _noise, 0, 97.7);

        public void GiveBolus(double propofolMg) => _propofol.AddBolus(propofolMg);

        /// <summary>One second, given the volumes that the pumps have delivered in all.</summary>
        public void Advance(double propofolMl, double remifentanilMl)
        {
            Plan plan = _plan;
            PropofolMg = (propofolMl - _propofolMl) * plan.Propofol.AmountPerMl;
            RemifentanilUg = (remifentanilMl - _remifentanilMl) * plan.Remifentanil.AmountPerMl;
            _propofolMl = propofolMl;
            _remifentanilMl = remifentanilMl;
            _propofol.Advance(PropofolMg);
            _remifentanil.Advance(RemifentanilUg);
            double potency = _propofol.Effect / plan.Propofol.C50 + _remifentanil.Effect / plan.Remifentanil.C50;
            Bis = plan.E0 - plan.Emax / (1 + Real.Exp(-plan.Gamma * Real.Log(Sensitivity * potency)));

            // Each runtime has its own Random, so the noise comes from a linear congruential generator.
            _random = _random * 1664525 + 1013904223;
            double uniform = (int)(_random >> 16) / 65536.0 - 0.5;
            _noise = NoiseMemory * _noise + (1 - NoiseMemory) * NoiseSpan * uniform;
        }
    }
}
