namespace NanoTiva.Control
{
    /// <summary>
    /// Saves or restores what a controller has learnt. Each part lists its state once, and that list serves for both
    /// directions: a writer returns the value that it is given, and a reader the one that was stored.
    /// </summary>
    internal abstract class StateCodec
    {
        public abstract double Number(double value);

        public int Whole(int value) => (int)Number(value);

        public bool Flag(bool value) => Number(value ? 1 : 0) != 0;

        public void Numbers(double[] values)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = Number(values[i]);
            }
        }
    }
}
