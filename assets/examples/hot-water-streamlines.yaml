# Hot water into heavy oil in a quarter of a five-spot, with the heat carried along streamlines (Usman and Arihara).
# Their permeability map, relative permeabilities and initial state are not printed; these are illustrative.
porefront: 1
model: thermal
title: Hot-water flood on streamlines
grid: { cells: [15, 15, 1], size: [75 m, 75 m, 5 m] }
rock:
  porosity: 0.3
  permeability: 4000[mD] * exp(0.8 * sin(x / 9[m]) * cos(y / 13[m]))
  heatCapacity: 2347 kJ/m3/K
  conductivity: 3.5 W/m/K
components:
  water:
    phase: water
    molarMass: 18 g/mol
    # The printed expansion has the wrong sign; 6e-4 /K fits water from 15.6 to 150 degC.
    density: 998[kg/m3] * exp(4.57e-7[1/kPa] * (p - 100[kPa]) - 6e-4[1/K] * (T - 15.6[degC]))
    standardDensity: 998 kg/m3
    heatCapacity: 4180 J/kg/K
    viscosity: 4.361e-8[mPa*d] * exp(1610.7[K] / T)   # printed in kPa*d
  oil:
    phase: oil
    molarMass: 600 g/mol
    density: 972[kg/m3] * exp(7.3e-7[1/kPa] * (p - 100[kPa]) - 3.8e-4[1/K] * (T - 15.6[degC]))
    standardDensity: 972 kg/m3
    heatCapacity: 2000 J/kg/K
    viscosity: 5.182e-10[mPa*d] * exp(5088.9[K] / T)
relativePermeability:
  law: corey-stone
  residual: { water: 0.2, oilToWater: 0.2 }
  endPoint: { water: 0.15, oil: 1 }
initial: { pressure: 1000 kPa, temperature: 52 degC, saturation: { water: 0.2, oil: 0.8 } }
wells:
  injector: { column: [1, 1], radius: 0.09 m }
  producer: { column: [15, 15], radius: 0.09 m }
schedule:
  - for: 300 d
    injector: { inject: { water: 1 }, rate: 100 m3/d, temperature: 150 degC }
    producer: { pressure: 100 kPa }
method: streamline
streamlines: 150
report: { every: 5 d }
