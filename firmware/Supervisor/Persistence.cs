namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Tells when a condition has held without a break for a stated time.</summary>
    internal sealed class Persistence
    {
        private readonly int _neededSeconds;
        private int _heldSeconds;

        public Persistence(int neededSeconds)
        {
            _neededSeconds = neededSeconds;
        }

        /// <summary>
        /// A moment counts for one second at most, since nothing was seen while the loop was held up.
        /// </summary>
        public bool Update(bool holds, int seconds)
        {
            _heldSeconds = !holds ? 0 : seconds > 0 && _heldSeconds < _neededSeconds ? _heldSeconds + 1 : _heldSeconds;
            return _heldSeconds == _neededSeconds;
        }
    }
}
