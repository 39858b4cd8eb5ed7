namespace NanoTiva.Plans
{
    /// <summary>
    /// Finds one drug's maximal admissible invariant set for tracking (Gilbert and Tan 1991; Limon et al. 2008): the
    /// points (x, v_a) from which the LQR law never leaves the input's bounds. Synthesis calls it, and so does the
    /// reader of a plan in an earlier format.
    /// </summary>
    /// <remarks>
    /// Step k gives the facet v_a + KΦᵏ(x − x_a) ≤ MaxInput, and its mirror image for MinInput. Each facet is the
    /// image of the one before under Φ, so after one redundant facet all later ones on that side are redundant too,
    /// and no earlier one is. The set is therefore described exactly by the number of facets on each side.
    /// </remarks>
    internal static class TerminalSet
    {
        /// <summary>Only a law that takes thousands of periods to settle needs more on one side.</summary>
        public const int MostFacets = 4000;

        /// <exception cref="PlanException">A side has more than <see cref="MostFacets"/>.</exception>
        public static void Fill(DrugPlan drug, int periodSeconds)
        {
            // A facet cuts deepest where v_a is nearest to its own bound, and furthest from the other.
            TrackingPlan plan = drug.Tracking;
            var loop = new LqrLoop(drug, periodSeconds);
            plan.UpperFacets =
                CountFacets(loop, plan.MaxInput - plan.MaxSteadyInput, plan.MaxSteadyInput - plan.MinInput);
            plan.LowerFacets =
                CountFacets(loop, plan.MinSteadyInput - plan.MinInput, plan.MaxInput - plan.MinSteadyInput);
        }

        // Write y_k = a_k·y₀ + b_k·y₁. The bound y_k ≤ room follows from the earlier steps' bounds, −otherRoom ≤ y_j ≤
        // room, exactly when (a_k, b_k) is in the convex hull of the points (a_j, b_j) and −room/otherRoom times them.
        private static int CountFacets(LqrLoop loop, double room, double otherRoom)
        {
            double mirror = 0 < otherRoom ? -room / otherRoom : -1;
            int step = 2;
            for (int capacity = 64; step <= MostFacets; capacity *= 2)
            {
                double[] a = loop.Sequence(capacity, 1, 0), b = loop.Sequence(capacity, 0, 1);
                for (; step < capacity && step <= MostFacets; step++)
                {
                    if (IsInHullOfEarlier(a, b, step, mirror))
                    {
                        return step;
                    }
                }
            }

            throw new PlanException("The plan's LQR law settles so slowly that its terminal set has too many facets.");
        }

        // From a point outside the hull, the hull fills less than half a turn. The origin is inside it, so the widest
        // directions are sought to the left and to the right of the direction to the origin.
        private static bool IsInHullOfEarlier(double[] a, double[] b, int step, double mirror)
        {
            double x = a[step], y = b[step], leftX = -x, leftY = -y, rightX = -x, rightY = -y;
            for (int i = 0; i < 2 * step; i++)
            {
                double scale = i < step ? 1 : mirror, toX = scale * a[i % step] - x, toY = scale * b[i % step] - y;
                double leftward = y * toX - x * toY;
                if (leftward == 0 && 0 <= x * toX + y * toY)
                {
                    return true;
                }

                if (0 < leftward && 0 < leftX * toY - leftY * toX)
                {
                    leftX = toX;
                    leftY = toY;
                }
                else if (leftward < 0 && rightX * toY - rightY * toX < 0)
                {
                    rightX = toX;
                    rightY = toY;
                }
            }

            return rightX * leftY - rightY * leftX <= 0;
        }
    }
}
