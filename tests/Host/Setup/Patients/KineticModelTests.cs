using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class KineticModelTests
{
    [TestMethod]
    [DataRow("pk-parameters.csv", RemifentanilModel.EleveldPas, 240)]
    [DataRow("pk-remifentanil-eleveld-corrected.csv", RemifentanilModel.Eleveld, 60)]
    public void Typical_parameters_match_the_reference_values(string file, RemifentanilModel eleveldForm, int rows)
    {
        var table = ReferenceData.Read(file);
        Assert.HasCount(rows, table);
        foreach (var row in table)
        {
            Kinetics actual = (row["drug"], row["model"]) switch
            {
                ("propofol", var name) => KineticModels.Propofol(Enum.Parse<PropofolModel>(name), row.Patient),
                (_, "Minto") => KineticModels.Remifentanil(RemifentanilModel.Minto, row.Patient),
                _ => KineticModels.Remifentanil(eleveldForm, row.Patient),
            };

            foreach ((string column, double value) in new[]
            {
                ("V1_L", actual.V1), ("V2_L", actual.V2), ("V3_L", actual.V3), ("Cl1_L_per_min", actual.Cl1),
                ("Cl2_L_per_min", actual.Cl2), ("Cl3_L_per_min", actual.Cl3), ("ke0_per_min", actual.Ke0),
            })
            {
                double expected = row.Number(column);
                Assert.AreEqual(expected, value, 1e-6 * Math.Abs(expected), $"{row["model"]} {column}, {row.Patient}");
            }
        }
    }
}
