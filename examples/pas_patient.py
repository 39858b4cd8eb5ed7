"""A patient of the Python Anesthesia Simulator (PAS) 1.0.0, who also reports arterial pressure and cardiac output.

    pip install python-anesthesia-simulator==1.0.0 "numpy<2.4"
    nanotiva study quiet --count 16 --minutes 30 --plant "python3 examples/pas_patient.py" --program-timeout 60

The patient has PAS's typical parameters for their sex, age, height and weight. With --varied, PAS draws them.
"""
import json
import random
import sys

import numpy as np
from python_anesthesia_simulator import Patient

VARIED = "--varied" in sys.argv[1:]


def begin(case: dict) -> Patient:
    # Every controller must meet the same patient, whichever process serves the case.
    np.random.seed(random.Random(f"{case['seed']} {case['id']}").getrandbits(32))
    return Patient([case["age"], case["height_cm"], case["weight_kg"], int(case["sex"] == "male")],
                   ts=1, random_PK=VARIED, random_PD=VARIED, save_data_bool=False)


def step(patient: Patient, message: dict) -> dict:
    # A step lasts one second, so its amounts are also its rates. The scenario adds the monitor's noise.
    bis, cardiac_output, pressure, _ = patient.one_step(message["propofol_mg"], message["remifentanil_ug"], noise=False)
    answer = {"bis": bis, "propofol_ce": patient.c_es_propo, "remifentanil_ce": patient.c_es_remi,
              "map": pressure, "co": cardiac_output}  # mmHg and L/min
    return {name: np.asarray(value).item() for name, value in answer.items()}


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "begin":
        patient = begin(message)
    elif message["type"] == "step":
        print(json.dumps(step(patient, message)), flush=True)
