using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>A New Era NE-1000 with its syringe. This file has the mechanism; the other, the commands.</summary>
/// <remarks>
/// It starts as someone else left it: just switched on, in Basic mode, with a rate and a target volume saved, and set
/// to restart after a power cut. Faults and keys act at the time of the last <see cref="Advance"/>.
/// </remarks>
internal sealed partial class PumpEmulator
{
    private const long Never = long.MaxValue;
    private const double UsPerHour = 3.6e9;

    /// <summary>The motor pushes against a blockage for this long before the pump notices.</summary>
    public const long StallUs = 400_000;

    private readonly SerialLink _link;
    private readonly PumpBus _bus;
    private readonly double _syringeMl;
    private PumpAlarm _alarm = PumpAlarm.PowerCut;
    private Rate _rate = new(500_000, "MH");
    private Rate _savedRate = new(500_000, "MH");
    private double _targetMl = 2;
    private double _movedSinceRunMl;
    private double _withdrawnMl;
    private bool _withdraws;
    private bool _restartsAfterPowerCut = true;
    private bool _ranAtPowerCut, _buzzerOn;
    private int _timeOutSeconds;
    private long _nowUs = long.MinValue / 2;
    private long _timeOutAtUs = Never;
    private long _stallAtUs = Never;
    private long _travelEndsAtUs = Never;
    private double _plungerMlPerHour;

    public PumpEmulator(SerialLink link, int address, double syringeMl)
    {
        (_link, _bus, Address, _syringeMl, RemainingMl) = (link, link.Pumps, address, syringeMl, syringeMl);
        _bus.Attach(this);
    }

    public int Address { get; }

    public PumpMotion Motion { get; private set; } = PumpMotion.Stopped;

    /// <summary>The true flow into the <see cref="Line"/>, which is constant until <see cref="NextEventUs"/>.</summary>
    public double FlowMlPerHour => _withdraws ? 0 : _plungerMlPerHour;

    /// <summary>The truth, which no command or fault resets.</summary>
    public double DeliveredMl { get; private set; }

    public double RemainingMl { get; private set; }

    /// <summary>The pump's own count of the volume infused.</summary>
    public double CounterMl { get; set; }

    /// <summary>The bore that the pump is set to. The syringe is taken to match it.</summary>
    public double BoreMm { get; set; } = 26.59;

    public string Version { get; set; } = "NE1000V3.928";

    /// <summary>From the end of a command to the start of its reply.</summary>
    public long LatencyUs { get; set; } = 3000;

    /// <summary>When the last intact command for this pump arrived, or <c>long.MinValue</c>.</summary>
    public long LastValidPacketUs { get; private set; } = long.MinValue;

    /// <summary>When a RUN first started the pump, if one has.</summary>
    public long? FirstRunUs { get; private set; }

    public long NextEventUs => Math.Min(_link.ToDevice.NextArrivalUs, NextOwnEventUs);

    /// <summary>Change it through <see cref="BlockLine"/> and <see cref="ClearLine"/>.</summary>
    public InfusionLine Line { get; } = new();

    /// <summary>The plunger cannot move, so a pump that runs will stall.</summary>
    public bool IsBlocked => Occluded || RemainingMl <= 0 || Line.RoomMl <= 1e-9;

    /// <summary>The buzzer sounds: an alarm is pending, and the pump has been set to sound its alarms.</summary>
    public bool IsBuzzing => _buzzerOn && _alarm != PumpAlarm.None && !PowerCut;

    /// <summary>The plunger is held fast, as when there is no syringe to push.</summary>
    public bool Occluded
    {
        get;
        set
        {
            field = value;
            Move(Motion);
        }
    }

    /// <summary>The part of its rate that a slipping pump moves and counts, while its replies stay as usual.</summary>
    public double Share
    {
        get;
        set
        {
            field = value;
            Move(Motion);
        }
    } = 1;

    /// <summary>What the pump says that it is giving.</summary>
    public double ClaimedMlPerHour => Motion == PumpMotion.Infusing ? _rate.MlPerHour : 0;

    /// <summary>True while the power is off.</summary>
    public bool PowerCut
    {
        get;
        set
        {
            if (value == field)
            {
                return;
            }

            field = value;
            if (value)
            {
                (_ranAtPowerCut, _timeOutAtUs) = (IsMoving, Never);
                Move(PumpMotion.Stopped);
                return;
            }

            (CounterMl, _withdrawnMl) = (0, 0);
            Raise(PumpAlarm.PowerCut, PumpMotion.Stopped);
            if (_ranAtPowerCut && _restartsAfterPowerCut)
            {
                Start();
            }
        }
    }

    private bool IsMoving => Motion is not (PumpMotion.Stopped or PumpMotion.Paused);

    private long NextOwnEventUs => Math.Min(_timeOutAtUs, Math.Min(_stallAtUs, _travelEndsAtUs));

    public void Advance(long nowUs)
    {
        if (_link.ToDevice.NextArrivalUs <= nowUs)
        {
            _bus.Advance(nowUs);
        }

        RunUntil(nowUs);
    }

    /// <summary>The stop key: once to pause, and again to stop.</summary>
    public void PressStop() => Move(IsMoving ? PumpMotion.Paused : PumpMotion.Stopped);

    /// <summary>The start key, which runs a stopped pump at its saved rate.</summary>
    public void PressStart()
    {
        if (!PowerCut && !IsMoving)
        {
            _alarm = PumpAlarm.None;
            Start();
        }
    }

    /// <summary>Sets the rate at the keypad.</summary>
    public void KeyInRate(double mlPerHour) => SetRate(new Rate(PumpNumber.Round(mlPerHour), "MH"));

    /// <summary>Puts in a full syringe. The counter goes on from where it was.</summary>
    public void ChangeSyringe()
    {
        RemainingMl = _syringeMl;
        Move(Motion);
    }

    public void BlockLine(double storesMl)
    {
        Line.Block(storesMl);
        Move(Motion);
    }

    /// <summary>Returns the bolus that the patient gets, in mL.</summary>
    public double ClearLine()
    {
        double bolusMl = Line.Clear();
        Move(Motion);
        return bolusMl;
    }

    private void RunUntil(long nowUs)
    {
        for (long atUs = NextOwnEventUs; atUs <= nowUs && atUs != Never; atUs = NextOwnEventUs)
        {
            Travel(atUs);
            if (atUs == _timeOutAtUs)
            {
                _timeOutAtUs = Never;
                Raise(PumpAlarm.TimeOut, PumpMotion.Stopped);
            }
            else if (atUs == _stallAtUs)
            {
                Line.Creep();
                Raise(PumpAlarm.Stall, PumpMotion.Paused);
            }
            else
            {
                Move(ToTargetMl <= 1e-9 ? PumpMotion.Stopped : Motion);
            }
        }

        Travel(nowUs);
    }

    private double ToTargetMl =>
        _targetMl > 0 && Motion != PumpMotion.Purging ? _targetMl - _movedSinceRunMl : double.MaxValue;

    private void Travel(long untilUs)
    {
        if (untilUs <= _nowUs)
        {
            return;
        }

        double ml = _plungerMlPerHour * (untilUs - _nowUs) * (1 / UsPerHour);
        _nowUs = untilUs;
        _movedSinceRunMl += ml;
        if (_withdraws)
        {
            _withdrawnMl += ml;
            return;
        }

        ml = ml < RemainingMl ? ml : RemainingMl;
        RemainingMl -= ml;
        DeliveredMl += ml;
        CounterMl += ml;
        Line.Take(ml);
    }

    private void Start()
    {
        if (Motion == PumpMotion.Stopped)
        {
            _movedSinceRunMl = 0;
        }

        Move(_rate.Thousandths == 0 ? PumpMotion.Stopped : _withdraws ? PumpMotion.Withdrawing : PumpMotion.Infusing);
    }

    private void SetRate(Rate rate)
    {
        _rate = rate;
        if (!IsMoving)
        {
            _savedRate = rate;
        }

        Move(IsMoving && rate.Thousandths > 0 ? Motion : PumpMotion.Stopped);
    }

    // Every change of motion, rate or load comes through here, to find the flow and when it must next change.
    private void Move(PumpMotion motion)
    {
        Motion = motion;
        if (motion == PumpMotion.Stopped)
        {
            _rate = _savedRate;
        }

        bool pushes = IsMoving && !_withdraws;
        bool blocked = pushes && IsBlocked;
        _stallAtUs = blocked ? Math.Min(_stallAtUs, _nowUs + StallUs) : Never;
        _plungerMlPerHour = blocked || !IsMoving ? 0
            : motion == PumpMotion.Purging ? Share * PumpSpeed.MaxMlPerHour(BoreMm)
            : Share * _rate.MlPerHour;

        double travelMl = Math.Min(ToTargetMl, pushes ? Math.Min(RemainingMl, Line.RoomMl) : double.MaxValue);
        double travelUs = _plungerMlPerHour > 0 ? travelMl / _plungerMlPerHour * UsPerHour : double.MaxValue;
        _travelEndsAtUs = travelUs < 1e17 ? _nowUs + Math.Max(1, (long)Math.Ceiling(travelUs)) : Never;
    }

    private void Raise(PumpAlarm alarm, PumpMotion motion)
    {
        _alarm = alarm;
        Move(motion);
        if (IsSafe)
        {
            SendAlarm(safe: true);
        }
    }

    private readonly record struct Rate(int Thousandths, string Unit)
    {
        public double MlPerHour => Thousandths * (Unit[0] == 'M' ? 1e-3 : 1e-6) * (Unit[1] == 'M' ? 60 : 1);
    }
}
