"""Constants of the search."""

P = {"shift": 0.7, "gamma": 1, "top": 0.9, "cut": 0.03, "even": 0.3, "fall": 0, "T0": 0, "T1": 0.2}
P |= {"room": 0.1, "jump": 0.02, "swap": 0.15, "cap": 4, "reach": 20, "rise": 1.02, "drop": 0.98}
P |= {"ceil": 1000}
