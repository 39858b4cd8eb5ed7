"""A typical adult as a NanoTiva patient: Eleveld's kinetics (2018, 2017) and Bouillon's response surface (2004).

    nanotiva run --plant "python3 examples/patient.py"
"""
import json
import sys
from math import exp


def sigmoid(x: float, half: float, slope: float) -> float:
    return 1 / (1 + (half / x) ** slope)


def kinetics(sex: str, age: float, height_cm: float, weight_kg: float, **_: object) -> list:
    """V1, V2, V3 in L, Cl1, Cl2, Cl3 in L/min and ke0 in 1/min: for propofol, and for remifentanil."""
    male, years, size, bmi = sex == "male", age - 35, weight_kg / 70, weight_kg / (height_cm / 100) ** 2
    lean = 9270 * weight_kg / 54.475 * ((0.88 + 0.12 * sigmoid(age, 13.4, 12.7)) / (6680 + 216 * bmi) if male
                                        else (1.11 - 0.11 * sigmoid(age, 7.1, 1.1)) / (8780 + 244 * bmi))
    p2, p3, mature = size * exp(-0.015633 * years), lean * exp(-0.013817 * age), sigmoid(52 * age + 40, 68.277, 1)
    female = 1 if male else 1 + 0.47 * sigmoid(age, 12, 6) * (1 - sigmoid(age, 45, 6))
    r2, r3 = lean * exp(-0.00327 * years) * female, lean * exp(-0.0315 * years - 0.026 * (weight_kg - 70))
    ageing = exp(-0.00554 * years)
    return [(9.2947 * sigmoid(weight_kg, 33.553, 1), 25.501 * p2, 272.82 * p3,
             (1.7896 if male else 2.1002) * size**0.75 * exp(-0.002857 * age),
             1.7501 * p2**0.75 * (1 + 1.3043 * (1 - mature)), 1.1492 * p3**0.75 * mature, 0.146 * size**-0.25),
            (5.81 * lean * ageing, 8.82 * r2, 5.03 * r3,
             2.5844 * lean**0.75 * sigmoid(weight_kg, 2.88, 2) * female * exp(-0.00327 * years),
             1.72 * r2**0.75 * female * ageing, 0.124 * r3**0.75 * ageing, 1.09 * exp(-0.0289 * years))]


def advance(levels: tuple, drug: tuple, amount: float, steps: int = 10) -> tuple:
    """Plasma, fast tissue, slow tissue and effect site a second later, with the amount given evenly over it."""
    (c1, c2, c3, ce), (v1, v2, v3, cl1, cl2, cl3, ke0), minutes = levels, drug, 1 / 60 / steps
    for _ in range(steps):
        to2, to3 = cl2 * (c1 - c2) * minutes, cl3 * (c1 - c3) * minutes
        c1 += (amount / steps - cl1 * c1 * minutes - to2 - to3) / v1
        c2, c3, ce = c2 + to2 / v2, c3 + to3 / v3, ce + ke0 * (c1 - ce) * minutes
    return c1, c2, c3, ce


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "begin":  # one process serves many patients, so keep nothing from the last
        drugs = kinetics(**message)
        propofol = remifentanil = (0.0, 0.0, 0.0, 0.0)
    elif message["type"] == "step":  # the amounts are those of the second that has just passed
        propofol = advance(propofol, drugs[0], message["propofol_mg"])
        remifentanil = advance(remifentanil, drugs[1], message["remifentanil_ug"])
        potency = propofol[3] / 4.47 + remifentanil[3] / 19.3
        bis = 97.4 / (1 + potency**1.43)
        print(json.dumps({"bis": bis, "propofol_ce": propofol[3], "remifentanil_ce": remifentanil[3]}), flush=True)
