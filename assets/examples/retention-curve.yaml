# An ore's water content against suction. Add the lab's points as measured data to fit the curve.
porefront: 1
model: retention
title: Retention curve of an ore
ore:
  porosity: 0.35
  retention: { law: van-genuchten, alpha: 5e-4 1/Pa, n: 1.5, residualSaturation: 0.1 }
