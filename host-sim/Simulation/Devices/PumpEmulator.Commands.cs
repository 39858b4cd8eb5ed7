using System.Text;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

// The commands. Where the sources leave room, the pump takes the reading that is hardest on a driver.
internal sealed partial class PumpEmulator
{
    private const string Unrecognised = "?";
    private const string NotAllowed = "?NA";
    private const string OutOfRange = "?OOR";
    private const int DataOffset = PumpFrame.TextOffset + 3;

    private static readonly string[] RateUnits = ["MH", "MM", "UH", "UM"];

    private readonly byte[] _reply = new byte[byte.MaxValue];
    private int _replyEnd;
    private int _phase = 1;
    private bool? _countsMicrolitres;

    /// <summary>
    /// Sees each command that is about to be carried out, without its address. If it gives a text, such as ?IGN, the
    /// command is dropped and that is the reply's data.
    /// </summary>
    public Func<string, string?>? Intercept { get; set; }

    private bool IsSafe => _timeOutSeconds > 0;

    private bool CountsMicrolitres => _countsMicrolitres ?? BoreMm <= 14;

    /// <summary>For the bus: a command for this address.</summary>
    public void Receive(ArraySegment<byte> command, PumpFraming framing, long atUs)
    {
        RunUntil(atUs);
        if (PowerCut || (framing == PumpFraming.Basic && IsSafe))
        {
            return;
        }

        _replyEnd = DataOffset;
        if (framing == PumpFraming.Corrupt)
        {
            Append("?COM");
            Send((byte)Motion, IsSafe);
            return;
        }

        if (_alarm != PumpAlarm.None)
        {
            // Even so, the reply to SAF has the framing that it asks for, which is what clients listen for.
            SendAlarm(command is [(byte)'S', (byte)'A', (byte)'F', _, ..] ? Number(command[3..], out _) != 0 : IsSafe);
            _alarm = PumpAlarm.None;
        }
        else
        {
            Append(Intercept?.Invoke(Encoding.Latin1.GetString(command)) ?? Execute(command));
            Send((byte)Motion, IsSafe);
        }

        LastValidPacketUs = atUs;
        _timeOutAtUs = IsSafe ? atUs + _timeOutSeconds * 1_000_000L : Never;
    }

    // Each command returns its reply's data, or the rest of it after any numbers that it has appended.
    private string Execute(ArraySegment<byte> command) => command.AsSpan() switch
    {
        [] => "",
        [(byte)'D', (byte)'I', (byte)'S'] => Dispensed(),
        [(byte)'R', (byte)'A', (byte)'T'] => Append(_rate.Thousandths, _rate.Unit),
        [(byte)'R', (byte)'A', (byte)'T', ..] => WriteRate(command[3..]),
        _ => ExecuteRare(command),
    };

    private string ExecuteRare(ArraySegment<byte> command)
    {
        Span<char> text = stackalloc char[command.Count];
        Encoding.Latin1.GetChars(command, text);
        switch (text)
        {
            case "VER":
                return Version;
            case "RUN":
                return Run();
            case "STP" when Motion == PumpMotion.Stopped:
                return NotAllowed;
            case "STP":
                PressStop();
                return "";
            case "PUR":
                Move(PumpMotion.Purging);
                return "";
            case "SAF":
                return AppendWhole(_timeOutSeconds);
            case ['S', 'A', 'F', ..]:
                return TryWhole(command[3..], 0, 255, ref _timeOutSeconds);
            case "PF":
                return _restartsAfterPowerCut ? "1" : "0";
            case "AL":
                return _buzzerOn ? "1" : "0";
            case "DIA":
                return Append(PumpNumber.Round(BoreMm), "");
            case "PHN":
                return AppendWhole(_phase);
            case "FUN":
                return _phase == 1 ? "RAT" : "STP";
            case "VOL":
                return Append(VolumeReading(_targetMl), VolumeUnit);
            case "DIR":
                return _withdraws ? "WDR" : "INF";
            case "DIRINF" or "DIRWDR" or "DIRREV":
                return SetDirection(text is "DIRWDR" || (text is "DIRREV" && !_withdraws));
            case "AL0" or "AL1":
            case "PF0" or "PF1" or "FUNRAT" or "VOLML" or "VOLUL" or "CLDINF" or "CLDWDR" or "TRGOF":
            case ['D', 'I', 'A', ..] or ['P', 'H', 'N', ..] or ['V', 'O', 'L', ..]:
                return IsMoving ? NotAllowed : WriteSetting(text, command[3..]);
            default:
                return Unrecognised;
        }
    }

    private string WriteSetting(ReadOnlySpan<char> text, ArraySegment<byte> argument)
    {
        // A new setting cancels a pause.
        Move(PumpMotion.Stopped);
        int number = Number(argument, out int length);
        number = length == argument.Count ? number : -1;
        switch (text)
        {
            case "PF0" or "PF1":
                _restartsAfterPowerCut = text is "PF1";
                break;
            case "AL0" or "AL1":
                _buzzerOn = text is "AL1";
                break;
            case "VOLML" or "VOLUL":
                _countsMicrolitres = text is "VOLUL";
                break;
            case "CLDINF":
                CounterMl = 0;
                break;
            case "CLDWDR":
                _withdrawnMl = 0;
                break;
            case ['P', 'H', 'N', ..]:
                return TryWhole(argument, 1, 41, ref _phase);
            case ['D', 'I', 'A', ..] when number is >= 100 and <= 50_000:
                (BoreMm, CounterMl, _withdrawnMl, _countsMicrolitres) = (number / 1000.0, 0, 0, null);
                break;
            case ['V', 'O', 'L', ..] when number >= 0:
                _targetMl = number * (CountsMicrolitres ? 1e-6 : 1e-3);
                break;
            case ['D', 'I', 'A', ..] or ['V', 'O', 'L', ..]:
                return OutOfRange;
        }

        return "";
    }

    private string Run()
    {
        if (!IsMoving)
        {
            Start();
            FirstRunUs ??= IsMoving ? _nowUs : null;
        }

        return "";
    }

    private string SetDirection(bool withdraws)
    {
        if (IsMoving && _targetMl > 0)
        {
            return NotAllowed;
        }

        _withdraws = withdraws;
        Move(!IsMoving ? PumpMotion.Stopped
            : Motion == PumpMotion.Purging ? Motion
            : withdraws ? PumpMotion.Withdrawing
            : PumpMotion.Infusing);
        return "";
    }

    private string WriteRate(ArraySegment<byte> argument)
    {
        int number = Number(argument, out int length);
        string? unit = length == argument.Count ? _rate.Unit : null;
        foreach (string known in RateUnits)
        {
            unit ??= Ascii.Equals(argument.AsSpan(length), known) ? known : null;
        }

        if (number < 0 || unit is null)
        {
            return OutOfRange;
        }

        if (IsMoving && unit != _rate.Unit)
        {
            return NotAllowed;
        }

        var rate = new Rate(number, unit);
        if (number > 0
            && (rate.MlPerHour < PumpSpeed.MinMlPerHour(BoreMm) || rate.MlPerHour > PumpSpeed.MaxMlPerHour(BoreMm)))
        {
            return OutOfRange;
        }

        SetRate(rate);
        return "";
    }

    private string VolumeUnit => CountsMicrolitres ? "UL" : "ML";

    private string Dispensed()
    {
        _reply[_replyEnd++] = (byte)'I';
        Append(Append(VolumeReading(CounterMl), "W"));
        return Append(VolumeReading(_withdrawnMl), VolumeUnit);
    }

    private int VolumeReading(double ml)
    {
        double volume = CountsMicrolitres ? 1000 * ml : ml;
        return PumpNumber.Round(volume < 10_000 ? volume : volume % 10_000);
    }

    private static int Number(ArraySegment<byte> text, out int length)
    {
        int at = text.Offset;
        int thousandths = PumpNumber.Read(text.Array, ref at, text.Offset + text.Count);
        length = at - text.Offset;
        return thousandths;
    }

    private static string TryWhole(ArraySegment<byte> text, int min, int max, ref int setting)
    {
        (int whole, int fraction) = Math.DivRem(Number(text, out int length), 1000);
        if (length != text.Count || fraction != 0 || whole < min || whole > max)
        {
            return OutOfRange;
        }

        setting = whole;
        return "";
    }

    private string AppendWhole(int value)
    {
        _replyEnd = Numerics.NumberText.Write(value, 0, _reply, _replyEnd);
        return "";
    }

    // A number in a reply always has a point, even if nothing follows it.
    private string Append(int thousandths, string rest)
    {
        _replyEnd = PumpNumber.Write(thousandths, _reply, _replyEnd);
        if (thousandths >= 1_000_000)
        {
            _reply[_replyEnd++] = (byte)'.';
        }

        return rest;
    }

    private void Append(string text)
    {
        foreach (char letter in text)
        {
            _reply[_replyEnd++] = (byte)letter;
        }
    }

    private void SendAlarm(bool safe)
    {
        (_reply[DataOffset], _reply[DataOffset + 1], _replyEnd) = ((byte)'?', (byte)_alarm, DataOffset + 2);
        Send((byte)'A', safe);
    }

    private void Send(byte status, bool safe)
    {
        _reply[PumpFrame.TextOffset] = (byte)('0' + Address / 10);
        _reply[PumpFrame.TextOffset + 1] = (byte)('0' + Address % 10);
        _reply[PumpFrame.TextOffset + 2] = status;
        if (safe)
        {
            _link.FromDevice.Send(_reply.AsSpan(0, PumpFrame.Seal(_reply, _replyEnd)), _nowUs + LatencyUs);
            return;
        }

        (_reply[1], _reply[_replyEnd]) = (PumpFrame.Stx, PumpFrame.Etx);
        _link.FromDevice.Send(_reply.AsSpan(1, _replyEnd), _nowUs + LatencyUs);
    }
}
