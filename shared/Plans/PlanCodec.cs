namespace NanoTiva.Plans
{
    /// <summary>
    /// Writes or reads a plan's fields as bytes. Each part of a plan lists its fields once, with their ranges, and
    /// that list serves for both directions.
    /// </summary>
    internal abstract class PlanCodec
    {
        /// <summary>No number in a plan is larger than this.</summary>
        public const double Large = 1e12;

        /// <summary>The least value of a number that something is divided by.</summary>
        public const double Small = 1e-9;

        /// <summary>The version of the format in hand. Only a reader meets an earlier one.</summary>
        public int Format = PlanReader.Version;

        /// <summary>One byte.</summary>
        public int Whole(int value, int min, int max) => (int)Checked(SerializeByte(value), min, max);

        /// <summary>Eight bytes, IEEE 754, least significant first.</summary>
        public double Number(double value, double min, double max) => Checked(SerializeDouble(value), min, max);

        public double Positive(double value) => Number(value, Small, Large);

        public double NonNegative(double value) => Number(value, 0, Large);

        public double Signed(double value) => Number(value, -Large, Large);

        public double[] Numbers(double[] values, int count)
        {
            values ??= new double[count];
            for (int i = 0; i < count; i++)
            {
                values[i] = Signed(values[i]);
            }

            return values;
        }

        protected abstract int SerializeByte(int value);

        protected abstract double SerializeDouble(double value);

        private static double Checked(double value, double min, double max)
        {
            if (value - value != 0 || value < min || max < value)
            {
                throw new PlanException("The plan holds a value outside its range.");
            }

            return value;
        }
    }
}
