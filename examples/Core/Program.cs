using NanoTiva.Control;
using NanoTiva.Plans;
using NanoTiva.Qp;

if (args is not [string planFile] || !File.Exists(planFile))
{
    Console.Error.WriteLine("Give the path of a plan, which 'nanotiva plan' writes.");
    return 2;
}

// The point nearest to (1, 2) that has x + y ≤ 1.
var qp = new DenseQp(hessian: [[1, 0], [0, 1]], constraints: [[1, 1]]);
double[] point = new double[2];
QpStatus status = qp.Solve(linear: [-1, -2], lower: [double.NegativeInfinity], upper: [1], point);
Console.WriteLine($"A small QP. {status}: x = {Math.Round(point[0], 9) + 0:F3}, y = {point[1]:F3}");

Plan plan = Plan.FromBytes(File.ReadAllBytes(planFile));
var controller = new Controller(plan) { TargetBis = 45 };
Console.WriteLine($"The controller, with a target of {controller.TargetBis} and a patient who is sensitive:");
for (int second = 0; second <= 900; second++)
{
    // A stand-in for a patient, who is a third more sensitive than the controller expects.
    double potency = 1.33 * (controller.PropofolCe / 4.47 + controller.RemifentanilCe / 19.3);
    double bis = 97.4 / (1 + Math.Pow(potency, 1.43));

    controller.Observe(bis, intervalSeconds: 1);
    if (second % plan.PeriodSeconds == 0 && controller.Step() is not QpStatus.Optimal and var failure)
    {
        Console.WriteLine($"{second} s: {failure}, so both rates are zero");
    }

    if (second % 180 == 0)
    {
        Console.WriteLine($"{second,3} s: BIS {bis:F1}, propofol {controller.PropofolMgPerSecond:F3} mg/s");
    }

    // Pass what was really delivered. These pumps are perfect.
    controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
}

return 0;
