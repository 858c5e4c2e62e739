name: AEUSR sets the white of a test chart (Table 9.6-21)
description: >
  Eight-bit video ends at 108 IRE, so Y is halved: code = 16 + 219 (IRE - 7.5) / 92.5 / 2.
board: ss11x
set: {mode: ntsc510, scene: patches, noise: 0, P5: 1}  # AEREF
sweep:
  - {step: '00', code: 78.1}  # 60 IRE
  - {step: '01', code: 84.1}  # 65 IRE
  - {step: '02', code: 90.0}  # 70 IRE
  - {step: '03', code: 95.9}  # 75 IRE
  - {step: '04', code: 101.8}  # 80 IRE
  - {step: '05', code: 107.7}  # 85 IRE
  - {step: '06', code: 113.7}  # 90 IRE
  - {step: '07', code: 119.6}  # 95 IRE
  - {step: '08', code: 125.5}  # 100 IRE
  - {step: '09', code: 131.4}  # 105 IRE
  - {step: '0A', code: 137.3}  # 110 IRE
  - {step: '0B', code: 143.3}  # 115 IRE
  - {step: '0C', code: 149.2}  # 120 IRE
  - {step: '0E', code: 125.5}  # 100 IRE
  - {step: '0F', code: 125.5}  # 100 IRE
steps:
  - wait: 11 fields
  - set: {OUTGAIN: 1, YGAINRATE: 0x80}
  - serial: {send: 05 02 0E 0C 00, expect: 02 00}  # AESPEED
  - serial: {send: 05 02 0E 0D $step, expect: 02 $step}  # AEUSR
  - wait: 10 fields
  - picture: {region: [0.04, 0.8, 0.13, 0.95], equals: $code, tolerance: 3%}
