"""A PID as a NanoTiva controller: the equations of `tuned-pid`, for a reading each second. Put your law in its place.

    nanotiva run --external mine="python3 examples/pid.py"
"""
import json
import math
import sys

INDUCTION = (0.0274, 1730, 26)  # gain in mg/s for each point of BIS, Ti and Td in s
MAINTENANCE = (0.0092, 2200, 23)


class Pid:
    def __init__(self, patient: dict) -> None:
        factor = patient["parameters"].get("gain", 1)  # on both gains. A study sets it: --vary mine.gain=0.5,1,2
        self.scale = factor * patient["weight_kg"] / 70 * math.exp(-0.01 * (patient["age"] - 55))
        self.filtered = math.nan
        self.integral = self.rate = 0.0

    def observe(self, time_s: int, bis: float, target: float, in_charge: bool) -> None:
        gain, ti, td = INDUCTION if time_s < 140 else MAINTENANCE
        k = gain * self.scale
        if math.isnan(self.filtered):
            self.filtered = bis
        slope = (bis - self.filtered) / 7
        self.filtered += slope
        error = self.filtered - target
        self.rate = k * (error + td * slope) + self.integral
        if in_charge and (self.rate > 0 or error > 0):  # or it would wind up during a stop
            self.integral = max(0.0, self.integral + k * error / ti)

    def step(self, message: dict) -> dict:
        readings = message["bis"]  # one for each second since the last step; None where there was none
        for time_s, bis in enumerate(readings, start=message["time_s"] - len(readings) + 1):
            if bis is not None:
                self.observe(time_s, bis, message["target"], message["in_charge"])
        rate = max(0.0, self.rate)
        return {"propofol_mg_s": rate, "remifentanil_ug_s": 2 * rate}


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "begin":
        controller = Pid(message)  # one process serves many patients, so keep nothing from the last
    elif message["type"] == "step":
        print(json.dumps(controller.step(message)), flush=True)
