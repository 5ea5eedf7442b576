# Two pools of fuel burn as an oven warms at 5 K/min. Add the lab's curves as measured data to fit their kinetics.
# All values are illustrative.
porefront: 1
model: oxidation
title: Ramped-temperature oxidation
pools:
  light: { amount: 1, temperature: 330 degC, energy: 90 kJ/mol, spread: 6 kJ/mol }
  coke: { amount: 2, temperature: 480 degC, energy: 140 kJ/mol, spread: 5 kJ/mol }
schedule:
  - { for: 2 h, temperature: "50[degC] + 5[K/min] * t" }
