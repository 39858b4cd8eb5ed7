using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Turns the volumes that one pump reports into doses, at the times when they were given.</summary>
    /// <remarks>
    /// What a pump gave as contact was lost is a guess until its counter is read, which may be minutes later. By then
    /// most of a wrong guess has left the plasma, and taking it all back from there would make the model read too
    /// low. So a unit dose is followed from the loss of contact, and the correction is made in that shape.
    /// </remarks>
    internal sealed class DoseAccount
    {
        /// <summary>The levels from drug that may have been given as well. Only the ceilings count them.</summary>
        public readonly DrugModel Unproven;

        private readonly Controller _controller;
        private readonly DrugPlan _plan;
        private readonly DrugModel _unitDose;
        private Contact _contact;
        private int _flowSeconds;
        private double _amountPerSecond;

        public DoseAccount(Controller controller, DrugPlan plan)
        {
            _controller = controller;
            _plan = plan;
            _unitDose = new DrugModel(plan);
            Unproven = new DrugModel(plan);
        }

        private enum Contact
        {
            Sound,

            /// <summary>The last volumes are a guess, and nothing has been ordered since.</summary>
            Lost,
            LostWithOrders,
        }

        /// <summary>Takes a moment's report. Then call <see cref="NextSecond"/> for each of its seconds.</summary>
        /// <param name="orderedRate">What the pump was told to give in the moment, in mg/s or µg/s.</param>
        public void Take(PumpReport pump, Moment moment, double orderedRate)
        {
            double amount = pump.Nanolitres * 1e-6 * _plan.AmountPerMl;

            // A restart's guess is put at the present, so that is where its correction belongs.
            _contact = moment.Command == Command.Resume && 0 < amount ? Contact.Sound : _contact;
            if (_contact != Contact.Sound || pump.UnprovenMicrolitres > 0)
            {
                amount = Correct(pump, amount, orderedRate);
            }

            // In a long moment the pump went unfed, so it ran only at the start.
            bool timedOut = moment.Seconds >= PumpFeed.TimeOutSeconds;
            _flowSeconds = timedOut ? PumpFeed.TimeOutSeconds : moment.Seconds;
            _amountPerSecond = amount / _flowSeconds;
            if (!timedOut && pump.Status != PumpStatus.Silent && moment.Command != Command.Resume)
            {
                _contact = pump.Confirmed ? Contact.Sound : _contact;
            }
            else if (_contact == Contact.Sound)
            {
                _contact = Contact.Lost;
                _unitDose.Plasma = _unitDose.FastTissue = _unitDose.SlowTissue = _unitDose.Effect = 0;
                _unitDose.AddBolus(1);
            }
        }

        /// <summary>Returns what was given in the moment's next second.</summary>
        public double NextSecond()
        {
            if (_contact != Contact.Sound)
            {
                _unitDose.Advance(0);
            }

            if (Unproven.Plasma != 0)
            {
                Unproven.Advance(0);
            }

            return _flowSeconds-- > 0 ? _amountPerSecond : 0;
        }

        public void Serialize(StateCodec codec)
        {
            _contact = (Contact)codec.Whole((int)_contact);
            _unitDose.Serialize(codec);
            Unproven.Serialize(codec);
        }

        // Returns the part of the amount that is put at the present.
        private double Correct(PumpReport pump, double amount, double orderedRate)
        {
            double unproven = pump.UnprovenMicrolitres > 0 ? pump.UnprovenMicrolitres * 1e-3 * _plan.AmountPerMl : 0;
            if (_contact == Contact.Sound)
            {
                Unproven.AddBolus(unproven);
                return amount;
            }

            // The report is the sum of the correction and any new flow. What may be new, or is more than a run-on can
            // explain, is put at the present: that is the cautious guess.
            Unproven.Add(_unitDose, unproven);
            _contact = 0 < orderedRate ? Contact.LostWithOrders : _contact;
            bool takesBack = amount < 0 || 0 < unproven;
            double fresh = pump.Confirmed && takesBack ? orderedRate : 0;
            double mostRunOn = _contact == Contact.Lost ? _plan.MaxRatePerSecond * DrugPlan.OverrunSeconds : 0;
            if (mostRunOn <= amount - fresh)
            {
                return amount;
            }

            _controller.CountEarlierDose(_unitDose, amount - fresh);
            return fresh;
        }
    }
}
