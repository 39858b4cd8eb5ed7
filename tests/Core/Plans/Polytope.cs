namespace NanoTiva.Tests.Core;

/// <summary>A point or direction in three dimensions.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator *(double scale, Point3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    public double Dot(Point3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Point3 Cross(Point3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public Point3 Unit() => 1 / Math.Sqrt(Dot(this)) * this;
}

/// <summary>Normal·w ≤ Bound.</summary>
internal readonly record struct HalfSpace(Point3 Normal, double Bound)
{
    public double Excess(Point3 point) => Normal.Dot(point) - Bound;
}

/// <summary>
/// Redundancy tests in three dimensions, where clipping a polygon does the work of a linear programme.
/// </summary>
internal static class Polytope
{
    // Beyond any concentration, so that a square of this size stands for a whole plane.
    private const double Far = 1e5;
    private const double Tolerance = 1e-10;

    /// <summary>
    /// Whether some point that meets all the others breaks the candidate. By convexity, and because the candidate
    /// holds somewhere among them, that is so exactly when they leave something of the plane just outside it.
    /// </summary>
    public static bool Cuts(HalfSpace candidate, IEnumerable<HalfSpace> others)
    {
        Point3 normal = candidate.Normal;
        Point3 centre = (candidate.Bound + Tolerance) / normal.Dot(normal) * normal;
        Point3 u = normal.Cross(Math.Abs(normal.Unit().X) < 0.5 ? new(1, 0, 0) : new(0, 1, 0)).Unit();
        Point3 v = normal.Cross(u).Unit();
        List<Point3> polygon = [centre + Far * u, centre + Far * v, centre + -Far * u, centre + -Far * v];
        List<Point3> clipped = [];
        foreach (HalfSpace other in others)
        {
            Clip(polygon, other, clipped);
            (polygon, clipped) = (clipped, polygon);
            if (polygon.Count == 0)
            {
                return false;
            }
        }

        return true;
    }

    // Sutherland and Hodgman 1974.
    private static void Clip(List<Point3> polygon, HalfSpace side, List<Point3> result)
    {
        result.Clear();
        Point3 from = polygon[^1];
        double before = side.Excess(from);
        foreach (Point3 to in polygon)
        {
            double after = side.Excess(to);
            if ((before <= 0) != (after <= 0))
            {
                result.Add(after / (after - before) * from + before / (before - after) * to);
            }

            if (after <= 0)
            {
                result.Add(to);
            }

            (from, before) = (to, after);
        }
    }
}
