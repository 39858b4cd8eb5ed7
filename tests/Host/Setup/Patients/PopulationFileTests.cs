using System.Text;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class PopulationFileTests
{
    private const string Header = "id,sex,age,height_cm,weight_kg,c50p,propofol_cl1\n";
    private const string Plain = Header + "Zoé,female,56,180,92.5,3.25,\nb,male,40,175,80,,1.5\n";

    private static IEnumerable<(string, byte[])> Forms =>
    [
        ("plain", Utf8(Plain)),
        ("byte-order mark", Utf8("\uFEFF" + Plain)),
        ("UTF-16", Encoding.Unicode.GetBytes("\uFEFF" + Plain)),
        ("UTF-16 big-endian", Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Plain)),
        ("UTF-16 unmarked", Encoding.Unicode.GetBytes(Plain)),
        ("Windows-1252", Encoding.Latin1.GetBytes(Plain)),
        ("CRLF", Utf8(Plain.Replace("\n", "\r\n"))),
        ("CR", Utf8(Plain.Replace('\n', '\r'))),
        ("no last line end", Utf8(Plain.TrimEnd())),
        ("tabs", Utf8(Plain.Replace(',', '\t'))),
        ("semicolons, decimal commas", Utf8("sep=;\n" + Plain.Replace(',', ';').Replace('.', ','))),
        ("quoted decimal commas", Utf8(Plain.Replace("92.5", "\"92,5\""))),
        ("spaces", Utf8(Plain.Replace(",", " , "))),
        ("blank rows", Utf8(Plain.Replace("\n", "\n\n,,,,,,\n  \n"))),
        ("title", Utf8("Trial \"A; sex, age and size\n\n" + Plain)),
        ("case", Utf8(Plain.Replace(Header, "ID,Sex,AGE,Height (cm),Weight kg,C50P,Propofol_Cl1\n")
            .Replace("male", "MALE"))),
        ("joined files", Utf8(Plain.Replace("\nb,", "\n\uFEFF" + Header + "# second ward, day 2\nb,"))),
        ("NA", Utf8(Plain.Replace(",,", ",NA,"))),
        ("a short row", Utf8(Plain.Replace("3.25,", "3.25"))),
    ];

    [TestMethod]
    [DynamicData(nameof(Forms))]
    public void Every_saved_form_gives_the_same_patients(string form, byte[] bytes)
    {
        Scenario scenario = Read(bytes);
        Assert.HasCount(2, scenario.Table!, form);
        (Subject first, Subject second) = (Population.Draw(scenario, 1, 0), Population.Draw(scenario, 1, 1));
        Assert.AreEqual(("Zoé", new Demographics(Sex.Female, 56, 180, 92.5)), (first.Id, first.Demographics));
        Assert.AreEqual(("b", new Demographics(Sex.Male, 40, 175, 80)), (second.Id, second.Demographics));
        Assert.AreEqual(
            (3.25, 4.47, 1.5), (first.Response.C50Propofol, second.Response.C50Propofol, second.Propofol.Cl1));
        Assert.HasCount(form is "Windows-1252" or "a short row" ? 1 : 0, scenario.Warnings);
    }

    [TestMethod]
    [DataRow(Header + "a,female,56,1.8,92", "line 2, height_cm: height 1.8 looks like metres")]
    [DataRow("Title\n\n" + Header + "\na,1,56,180,92", "line 5, sex: sex '1' is ambiguous")]
    [DataRow(Header + "\"a\nb\",f,56,180,92\nc,f,7,180,92", "line 4, age: age must be from 18")]
    [DataRow(Header + "a,f,56,180,92 lb", "line 2, weight_kg: '92 lb' is not a number in kg")]
    [DataRow(Header + ",,y,m,kg\na,f,56,180,92", "height_cm: the heading says cm, and its unit m")]
    [DataRow("sex,age,height,weight\n,y,cm,stone\nf,56,180,14", "stone, cannot be turned into kg")]
    [DataRow(Header + "a,f,56,180,Infinity", "'Infinity' is not a number")]
    [DataRow(Header + "a,f,56,180,", "line 2, weight_kg: the cell is empty")]
    [DataRow(Header + "a,f,56,180,92,-1", "line 2, c50p: must be from 0.1")]
    [DataRow(Header + "a,f,56,180,92,,\nb,f,56,180,92,5,,", "line 3: the row has 8 cells")]
    [DataRow(Header + "a,f,56,180,92,5,3,25", "line 2: the row has 8 cells")]
    [DataRow(Header + "a,f,56,180,92,\"3,250\"", "c50p: '3,250' is ambiguous")]
    [DataRow("sex;age;height_cm;weight_kg;propofol_v3\nf;56;180;92,5;1.200", "'1.200' is ambiguous")]
    [DataRow(Header + "a,f,56,180,92\na,m,40,170,70", "line 3, id: 'a' is also on line 2")]
    [DataRow(Header + "a,f,56,180,92,\"3\nb,m,40,170,70", "line 2: a quotation mark is not closed")]
    [DataRow(Header + "\"a,f,56,180,92\n\"b\",m,40,170,70", "line 2: a quotation mark is not closed")]
    [DataRow("sex,age,height_cm,weight_st\nf,56,180,15", "no column weight_kg. If 'weight_st'")]
    [DataRow("sex,age,height_cm,weight_kg,ce50p\nf,56,180,92,3", "ce50p: unknown column. Did you mean 'c50p'?")]
    [DataRow("sex,age,height_cm,weight_kg,gamma,Gamma\nf,56,180,92,3,2", "columns 5 and 6 both give gamma")]
    [DataRow("sex,age,height_cm,weight_kg,beta\nf,56,180,92,15", "line 2: beta must be below 4")]
    [DataRow(Header, "there are no patients")]
    [DataRow("a,f,56,180,92", "no header row")]
    [DataRow("", "the file is empty")]
    public void What_is_ambiguous_or_impossible_is_refused_with_its_place(string text, string cause)
    {
        string message = Assert.ThrowsExactly<BadInputException>(() => Read(Utf8(text))).Message;
        Assert.Contains("patients.csv", message);
        Assert.Contains(cause, message);
    }

    [TestMethod]
    public void Other_columns_are_named_in_a_warning()
    {
        Scenario scenario = Read(Utf8("ward,sex,age,height_cm,weight_kg,ASA\n3,f,56,180,92,2"));
        Assert.EndsWith("not read: ward, ASA.", scenario.Warnings.Single());
        Assert.AreEqual("1", scenario.Table!.Single().Id);
    }

    [TestMethod]
    [DataRow("caseid,subjectid,age,sex,height,weight,bmi,asa,emop\n7,1,61,M,171.5,74.0,25.2,2,N")]
    [DataRow("caseid,age,sex,height_cm,weight_kg,Cmax,eta,gamma_gt,e0_min,dx\n7,61,M,171.5,74,1,2,3,4,\"a, b\"")]
    [DataRow("Case ID;Gender;Age (years);Height (m);Weight (kg)\n7;male;６１;1,715;74 kg\nTotal;;61;1,715;74")]
    [DataRow("ID,SEX,AGE,HT,WT\n-,-,yr,m,kg\n7,m,61 years,1.715,74")]
    [DataRow("id,sex,age,height_in,weight_lb\n7,M,61,67.52,163.14")]
    [DataRow("  id sex age  height weight\n   7   M  61   171.5     74")]
    public void A_clinical_table_gives_its_patient_under_any_usual_names_and_units(string text)
    {
        PatientSpec patient = Read(Utf8(text)).Table!.Single();
        Assert.AreEqual("7: man, 61 y, 171.5 cm, 74 kg", $"{patient.Id}: {patient.Demographics}");
    }

    [TestMethod]
    public void A_BMI_that_the_row_contradicts_is_flagged() => Assert.Contains(
        "line 2, bmi: this is not the BMI", Read(Utf8("sex,age,height,weight,bmi\nf,56,170,154,24.2")).Warnings[0]);

    [TestMethod]
    [DataRow("id,sex,age,height_cm,weight_kg,c50p\na,m,40,175,80,2.5\nb,m,40,175,80", "line 3", "c50p")]
    [DataRow("sex;age;ht;wt;gamma;e0\nf;50;160;60\nf;50;160;60;2;95\n", "line 2", "gamma, e0")]
    public void A_row_that_is_cut_short_is_named(string text, string line, string missing) => Assert.MatchesRegex(
        $"{line}: the row is cut short.* no value for {missing}\\.", Read(Utf8(text)).Warnings.Single());

    [TestMethod]
    [DataRow("gender", "1", "0", "female=1,male=0")]
    [DataRow("SEX", "2.0", "1.0", "M=1, F=2")]
    [DataRow("sex", "f", "0", "female=1,male=0")]
    [DataRow("M1F2", "2", "1", null)]
    [DataRow("Sex (0 = female, 1 = male)", "0", "1", "female=0,male=1")]
    public void A_numbered_sex_is_read_by_the_option_or_the_heading(string heading, string f, string m, string? coding)
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("p.csv", $"height;weight;age;{heading}\n158;61;66;{f}\n183;84;37;{m}\n");
        string[] option = coding is null ? [] : ["--sex-coding", coding];
        Assert.MatchesRegex(
            "1: woman, 66 y.*\n.*2: man, 37 y",
            CliResult.Of(["scenarios", "--population", file, .. option]).AssertDone().Output);

        string scenario = folder.Write(
            "s.toml", "population = 'p.csv'\n" + (coding is null ? "" : $"sex_coding = '{coding}'"));
        Assert.AreSequenceEqual(
            [Sex.Female, Sex.Male], ScenarioFile.Read(scenario).Table!.Select(row => row.Demographics.Sex));
    }

    [TestMethod]
    [DataRow("sex", "female=0,male=1", "line 2, sex: sex '2' is not in the coding female=0,male=1")]
    [DataRow("M1F2", "female=1,male=2", "the heading says female=2,male=1")]
    [DataRow("sex", "female=2,male=2", "must give each sex its own number")]
    [DataRow("sex", "female=2", "must give each sex its own number")]
    public void A_coding_that_does_not_fit_is_refused(string heading, string coding, string cause)
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("p.csv", $"height,weight,age,{heading}\n158,61,66,2\n");
        CliResult.Of(["scenarios", "--population", file, "--sex-coding", coding]).AssertRefused(cause);
    }

    [TestMethod]
    public void Too_many_patients_are_refused()
    {
        byte[] bytes = Utf8(
            "sex,age,height_cm,weight_kg\n" + string.Concat(Enumerable.Repeat("f,56,180,92\n", 100_001)));
        Assert.Contains("at most 100000", Assert.ThrowsExactly<BadInputException>(() => Read(bytes)).Message);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static Scenario Read(byte[] bytes)
    {
        using var folder = new ScratchFolder();
        return new Scenario { Varied = true }.WithPopulation(folder.Write("patients.csv", bytes));
    }
}
