using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

internal enum PropofolModel
{
    /// <summary>The form with opioids, unless the case has none.</summary>
    Eleveld,
    Schnider,
    EleveldOpioid,
    EleveldNoOpioid,
}

internal enum RemifentanilModel
{
    Eleveld,

    /// <summary>Eleveld as the Python Anesthesia Simulator has it, with a slip in V2 and Cl2.</summary>
    EleveldPas,
    Minto,
}

/// <summary>Typical kinetics from demographics, by the published population models.</summary>
internal static class KineticModels
{
    private static readonly double ReferenceFatFreeMassKg = FatFreeMassKg(new Demographics(Sex.Male, 35, 170, 70));

    public static Kinetics Propofol(PropofolModel model, Demographics patient) =>
        model == PropofolModel.Schnider
            ? Schnider(patient)
            : EleveldPropofol(patient, opioid: model != PropofolModel.EleveldNoOpioid);

    /// <summary>The model for a case in which no opioid is given.</summary>
    public static PropofolModel WithoutOpioid(this PropofolModel model) =>
        model == PropofolModel.Eleveld ? PropofolModel.EleveldNoOpioid : model;

    public static Kinetics Remifentanil(RemifentanilModel model, Demographics patient) =>
        model == RemifentanilModel.Minto
            ? Minto(patient)
            : EleveldRemifentanil(patient, pasForm: model == RemifentanilModel.EleveldPas);

    // Eleveld et al., Br J Anaesth 2018;120:942, for arterial sampling.
    private static Kinetics EleveldPropofol(Demographics patient, bool opioid)
    {
        (Sex sex, double age, _, double weight) = patient;
        const double referenceWeeks = 1860;
        double weeks = 52 * age + 40;
        static double Maturation(double weeks) => Sigmoid(weeks, 42.2760190603, 9.05484523928);
        static double FlowMaturation(double weeks) => Sigmoid(weeks, 68.2767978847, 1);
        static double Central(double weight) => Sigmoid(weight, 33.5531248779, 1);
        double WithOpioid(double perYear) => opioid ? Math.Exp(perYear * age) : 1;

        double size = weight / 70;
        double s2 = size * Ageing(-0.015633, age);
        double s3 = FatFreeMassKg(patient) / ReferenceFatFreeMassKg * WithOpioid(-0.0138166);
        double clearance = sex == Sex.Male ? 1.78958365889 : 2.10022188779;
        return new Kinetics(
            V1: 6.28307807668 * Central(weight) / Central(70),
            V2: 25.5013145037 * s2,
            V3: 272.816661504 * s3,
            Cl1: clearance * Math.Pow(size, 0.75) * Maturation(weeks) / Maturation(referenceWeeks)
                * WithOpioid(-0.00285709),
            Cl2: 1.75009837388 * Math.Pow(s2, 0.75) * (1 + 1.30426804714 * (1 - FlowMaturation(weeks))),
            Cl3: 1.10854240085 * Math.Pow(s3, 0.75) * FlowMaturation(weeks) / FlowMaturation(referenceWeeks),
            Ke0: 0.146 * Math.Pow(size, -0.25));
    }

    // Schnider et al., Anesthesiology 1998;88:1170 and 1999;90:1502.
    private static Kinetics Schnider(Demographics patient)
    {
        (_, double age, double height, double weight) = patient;
        return new Kinetics(
            V1: 4.27,
            V2: 18.9 - 0.391 * (age - 53),
            V3: 238,
            Cl1: 1.89 + 0.0456 * (weight - 77) - 0.0681 * (LeanBodyMass.Kg(patient) - 59) + 0.0264 * (height - 177),
            Cl2: 1.29 - 0.024 * (age - 53),
            Cl3: 0.836,
            Ke0: 0.456);
    }

    // Eleveld et al., Anesthesiology 2017;126:1005.
    private static Kinetics EleveldRemifentanil(Demographics patient, bool pasForm)
    {
        (Sex sex, double age, _, double weight) = patient;
        double size = FatFreeMassKg(patient) / ReferenceFatFreeMassKg;
        double female = sex == Sex.Male ? 1 : 1 + 0.470 * Sigmoid(age, 12, 6) * (1 - Sigmoid(age, 45, 6));
        double s2 = size * Ageing(-0.00327, age) * (pasForm ? 1 : female);
        double s3 = size * Ageing(-0.0315, age) * Math.Exp(-0.0260 * (weight - 70));
        return new Kinetics(
            V1: 5.81 * size * Ageing(-0.00554, age),
            V2: (pasForm ? 8.882 : 8.82) * s2,
            V3: 5.03 * s3,
            Cl1: 2.58 * Math.Pow(size, 0.75) * Sigmoid(weight, 2.88, 2) / Sigmoid(70, 2.88, 2) * female
                * Ageing(-0.00327, age),
            Cl2: 1.72 * Math.Pow(s2, 0.75) * female * Ageing(-0.00554, age),
            Cl3: 0.124 * Math.Pow(s3, 0.75) * Ageing(-0.00554, age),
            Ke0: 1.09 * Ageing(-0.0289, age));
    }

    // Minto et al., Anesthesiology 1997;86:10.
    private static Kinetics Minto(Demographics patient)
    {
        double years = patient.AgeYears - 40;
        double lean = LeanBodyMass.Kg(patient) - 55;
        return new Kinetics(
            V1: 5.1 - 0.0201 * years + 0.072 * lean,
            V2: 9.82 - 0.0811 * years + 0.108 * lean,
            V3: 5.42,
            Cl1: 2.6 - 0.0162 * years + 0.0191 * lean,
            Cl2: 2.05 - 0.0301 * years,
            Cl3: 0.076 - 0.00113 * years,
            Ke0: 0.595 - 0.007 * years);
    }

    // Al-Sallami 2015.
    private static double FatFreeMassKg(Demographics patient) => 9270 * patient.WeightKg * (patient.Sex == Sex.Male
        ? (0.88 + 0.12 * Sigmoid(patient.AgeYears, 13.4, 12.7)) / (6680 + 216 * patient.BodyMassIndex)
        : (1.11 - 0.11 * Sigmoid(patient.AgeYears, 7.1, 1.1)) / (8780 + 244 * patient.BodyMassIndex));

    private static double Sigmoid(double x, double half, double slope) => 1 / (1 + Math.Pow(half / x, slope));

    private static double Ageing(double perYear, double age) => Math.Exp(perYear * (age - 35));
}
