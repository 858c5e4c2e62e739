name: AEUSR sets the level at which AE settles (Table 9.6-21)
description: >
  Eight-bit video ends at 108 IRE, so Y is halved: code = 16 + 219 (IRE - 7.5) / 92.5 / 2.
  Step Dh is 400 mV at the ADC, which is standard white.
board: ss11x
set: {mode: ntsc510, noise: 0, P5: 1}  # AEREF
sweep:
  - {step: '00', code: 78.4}  # 60 IRE
  - {step: '01', code: 84.3}  # 65 IRE
  - {step: '02', code: 90.3}  # 70 IRE
  - {step: '03', code: 96.2}  # 75 IRE
  - {step: '04', code: 102.2}  # 80 IRE
  - {step: '05', code: 108.1}  # 85 IRE
  - {step: '06', code: 114.0}  # 90 IRE
  - {step: '07', code: 120.0}  # 95 IRE
  - {step: '08', code: 125.9}  # 100 IRE
  - {step: '09', code: 131.9}  # 105 IRE
  - {step: '0A', code: 137.8}  # 110 IRE
  - {step: '0B', code: 143.8}  # 115 IRE
  - {step: '0C', code: 149.7}  # 120 IRE
  - {step: '0D', code: 125.9}  # 100 IRE
  - {step: '0E', code: 125.9}  # 100 IRE
  - {step: '0F', code: 125.9}  # 100 IRE
steps:
  - wait: 11 fields
  - set: {OUTGAIN: 1, YGAINRATE: 0x80}
  - serial: {send: 05 02 0E 0C 00, expect: 02 00}  # AESPEED
  - serial: {send: 05 02 0E 0D $step, expect: 02 $step}  # AEUSR
  - wait: 10 fields
  - picture: {region: [0.2, 0.2, 0.8, 0.8], equals: $code, tolerance: 1.5}
