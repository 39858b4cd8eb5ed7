using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

internal static class PlanFile
{
    /// <summary>The bytes of a plan file, which are known to be a whole, intact plan.</summary>
    public static byte[] Read(string path)
    {
        byte[] bytes = InputFile.ReadBytes(path, maxMegabytes: 1);
        try
        {
            PlanCheck.Read(bytes);
            return bytes;
        }
        catch (PlanException e)
        {
            throw new Place(path, 0).Refuse($"{e.Message} Make it again with 'nanotiva plan'.", e);
        }
    }
}
