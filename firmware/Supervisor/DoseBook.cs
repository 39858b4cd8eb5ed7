using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Feeds one drug's model with what its pump has booked, at the time when it was given.</summary>
    /// <remarks>
    /// What a pump gave as contact was lost is a guess until its counter is read, which may be minutes later. By then
    /// most of a wrong guess has left the plasma, and taking it all back from there would make the model read too
    /// low. So a unit dose is followed from the loss of contact, and the correction is made in that shape.
    /// </remarks>
    internal sealed class DoseBook
    {
        /// <summary>The levels from drug that may have been given beyond the books.</summary>
        public readonly DrugModel Unproven;

        private readonly DrugModel _model, _unit;
        private bool _inDoubt, _demandedInDoubt, _anyUnproven;
        private int _flowSeconds;
        private double _amountPerSecond;

        public DoseBook(DrugModel model)
        {
            _model = model;
            _unit = new DrugModel(model.Plan);
            Unproven = new DrugModel(model.Plan);
        }

        /// <summary>What the reported volume holds, in mg or µg.</summary>
        public double Amount(PumpReport pump) => pump.Nanolitres * 1e-6 * _model.Plan.AmountPerMl;

        /// <summary>Takes a moment's report. Then call <see cref="Advance"/> for each of its seconds.</summary>
        /// <param name="demandedRate">What the pump was asked for in the moment, in mg/s or µg/s.</param>
        public void Open(PumpReport pump, int seconds, double demandedRate)
        {
            double amount = Amount(pump);
            _demandedInDoubt = _inDoubt && (_demandedInDoubt || 0 < demandedRate);
            if (_inDoubt)
            {
                // The report is the sum of the correction and any new flow. What may be new, or is more than a run-on
                // can explain, is put at the present: that is the cautious guess.
                double fresh = pump.Confirmed && amount < 0 ? demandedRate : 0;
                if (amount - fresh < (_demandedInDoubt ? 0 : _model.Plan.MaxRatePerSecond * DrugPlan.OverrunSeconds))
                {
                    AddSinceDoubt(_model, amount - fresh);
                    amount = fresh;
                }
            }

            if (pump.UnprovenMicrolitres > 0)
            {
                AddUnproven(pump.UnprovenMicrolitres * 1e-3 * _model.Plan.AmountPerMl);
            }

            // In a long moment the pump went unfed, so it ran only at the start.
            bool timedOut = seconds >= PumpFeed.TimeOutSeconds;
            _flowSeconds = timedOut ? PumpFeed.TimeOutSeconds : seconds;
            _amountPerSecond = amount / _flowSeconds;
            if (!timedOut && pump.Status != PumpStatus.Silent)
            {
                _inDoubt = _inDoubt && !pump.Confirmed;
            }
            else if (!_inDoubt)
            {
                _inDoubt = true;
                _unit.Plasma = _unit.FastTissue = _unit.SlowTissue = _unit.Effect = 0;
                _unit.AddBolus(1);
            }
        }

        public void Advance()
        {
            _model.Advance(_flowSeconds-- > 0 ? _amountPerSecond : 0);
            if (_inDoubt)
            {
                _unit.Advance(0);
            }

            if (_anyUnproven)
            {
                Unproven.Advance(0);
            }
        }

        private void AddUnproven(double amount)
        {
            _anyUnproven = true;
            if (_inDoubt)
            {
                AddSinceDoubt(Unproven, amount);
            }
            else
            {
                Unproven.AddBolus(amount);
            }
        }

        private void AddSinceDoubt(DrugModel model, double amount)
        {
            model.Plasma = Real.Max(0, model.Plasma + amount * _unit.Plasma);
            model.FastTissue = Real.Max(0, model.FastTissue + amount * _unit.FastTissue);
            model.SlowTissue = Real.Max(0, model.SlowTissue + amount * _unit.SlowTissue);
            model.Effect = Real.Max(0, model.Effect + amount * _unit.Effect);
        }
    }
}
