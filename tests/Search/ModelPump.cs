using NanoTiva.Firmware.Devices;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Search;

/// <summary>An NE-1000, cut down to what a dose depends on.</summary>
internal sealed class ModelPump
{
    /// <summary>The Safe-mode time-out, and one that stands for all the other settings.</summary>
    public const int Settings = 2, AllSettings = 3;

    /// <summary>A rate that someone else left in the pump.</summary>
    public const int ForeignRate = 3;

    public PumpMotion Motion = PumpMotion.Stopped;

    public PumpAlarm Alarm;

    public int Rate = ForeignRate;

    /// <summary>A bit for each setting that is right.</summary>
    public int RightSettings;

    public bool Flows => Motion == PumpMotion.Infusing;

    public bool HasTimeOut => (RightSettings & 1) != 0;

    /// <summary>STP, or the stop key.</summary>
    public void Halt() => Move(Flows ? PumpMotion.Paused : PumpMotion.Stopped);

    public void Raise(PumpAlarm alarm)
    {
        Alarm = alarm;
        Move(alarm == PumpAlarm.Stall ? PumpMotion.Paused : PumpMotion.Stopped);
    }

    public void Execute(PumpCommand command, int setting, int rate)
    {
        switch (command)
        {
            case PumpCommand.Stop:
                Halt();
                break;
            case PumpCommand.Run:
                Move(PumpMotion.Infusing);
                break;
            case PumpCommand.WriteRate:
                Move(Flows ? Motion : PumpMotion.Stopped);
                Rate = rate;
                break;
            case PumpCommand.WriteSetting when !Flows:
                RightSettings |= 1 << setting;
                Move(PumpMotion.Stopped);
                break;
        }
    }

    public PumpAnswer Answer(PumpCommand command, int setting, int rate) =>
        !HasTimeOut ? PumpAnswer.Unusable
        : command == PumpCommand.ReadRate && Rate != rate ? PumpAnswer.Wrong
        : command == PumpCommand.ReadSetting && (RightSettings & (1 << setting)) == 0 ? PumpAnswer.Wrong
        : PumpAnswer.Right;

    private void Move(PumpMotion motion)
    {
        // At the end of a run it falls back to a saved rate, which is taken to be a wrong one.
        Rate = motion == PumpMotion.Stopped && Motion != motion ? ForeignRate : Rate;
        Motion = motion;
    }
}
