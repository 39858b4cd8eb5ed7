using NanoTiva.Control;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Turns the volumes that one pump reports into doses, at the times when they were given.</summary>
    /// <remarks>
    /// What a pump gave as contact was lost is a guess until its counter is read, which may be minutes later. By then
    /// most of a wrong guess has left the plasma, and taking it all back from there would make the model read too
    /// low. So the guess is followed in a model of its own, and a correction takes back a share of that.
    /// </remarks>
    internal sealed class DoseAccount
    {
        /// <summary>The levels from drug that may have been given as well. Only the ceilings count them.</summary>
        public readonly DrugModel Unproven;

        private readonly DrugModel _model, _guess;
        private readonly double _amountPerMl;
        private int _flowSeconds;
        private double _amountPerSecond;
        private bool _guessing;

        public DoseAccount(DrugModel model)
        {
            _model = model;
            _amountPerMl = model.Plan.AmountPerMl;
            _guess = new DrugModel(model.Plan);
            Unproven = new DrugModel(model.Plan);
        }

        /// <summary>The case has come from a journal, and the counter has not been read since.</summary>
        public bool FromJournal;

        /// <summary>What has been booked unseen, and awaits the counter.</summary>
        public double GuessedMl => _guess.Given / _amountPerMl;

        /// <summary>Takes a moment's report. Then call <see cref="NextSecond"/> for each of its seconds.</summary>
        public void Take(PumpReport pump, int seconds)
        {
            double amount = pump.Nanolitres * 1e-6 * _amountPerMl;
            if (_guessing || pump.UnprovenMicrolitres > 0)
            {
                amount = Correct(amount, pump.UnprovenMicrolitres * 1e-3 * _amountPerMl, pump.Guessed);
            }

            // In a long moment the pump went unfed, so it ran only at the start, and its last word is old.
            _guessing = pump.Guessed || seconds > 1;
            _flowSeconds = seconds < PumpFeed.TimeOutSeconds ? seconds : PumpFeed.TimeOutSeconds;
            _amountPerSecond = amount / _flowSeconds;
        }

        /// <summary>Returns what was given in the moment's next second.</summary>
        public double NextSecond()
        {
            double amount = _flowSeconds-- > 0 ? _amountPerSecond : 0;
            if (_guessing)
            {
                _guess.Advance(amount < 0 ? 0 : amount);
            }

            if (Unproven.Plasma != 0)
            {
                Unproven.Advance(0);
            }

            return amount;
        }

        public void Serialize(StateCodec codec)
        {
            _guessing = codec.Flag(_guessing);
            _guess.Given = codec.Number(_guess.Given);
            _guess.Serialize(codec);
            Unproven.Serialize(codec);
        }

        // Returns the part of the amount that is put at the present. For more drug, that is the cautious time.
        private double Correct(double amount, double unproven, bool stillGuessed)
        {
            double guessed = _guess.Given, share = 0 < guessed && amount < 0 ? -amount / guessed : 0;
            if (0 < guessed)
            {
                Unproven.Add(_guess, unproven / guessed);
                _model.Add(_guess, -share);
            }
            else
            {
                Unproven.AddBolus(unproven);
            }

            FromJournal &= stillGuessed;
            _guess.Add(_guess, stillGuessed && share < 1 ? -share : -1);
            return 0 < share ? 0 : amount;
        }
    }
}
