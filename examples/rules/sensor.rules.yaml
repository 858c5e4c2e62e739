# sensor_assertions.v has the same rules in Verilog, under the same names.
name: A small CCD and its ADC
while: RESET_N high

rules:
  # A pixel: RG resets the output, SHP samples that level, and SHD samples the charge.
  - {name: pixel, period: RG rises, equals: 100 ns, tolerance: 2 %}
  - {name: reset-gate, width: RG high, min: 11 ns}
  - {name: sample, from: RG falls, to: SHP rises, min: 5 ns, max: 15 ns}
  - {name: quiet-reset, never: SHP changes, while: RG high}
  - {name: sequence, order: [RG rises, SHP rises, SHD rises]}

  # A line: H1 rests while XV1 and XV2 move a row down.
  - {name: line, count: ADCLK rises, between: HD falls, equals: 32}
  - {name: hd, width: HD low, equals: 40 clocks of CLK}
  - {name: overlap, width: XV1 low and XV2 low, min: 200 ns}
  - {name: h-at-rest, never: H1 changes, while: XV1 low or XV2 low}
  - {name: frame, count: HD falls, between: VD falls, equals: 6}

  # The ADC's clock, and its data as the next chip needs them.
  - {name: adc-clock, duty: ADCLK high, min: 45 %, max: 55 %}
  - {name: data-setup, setup: D, before: ADCLK rises, min: 15 ns}
  - {name: data-hold, hold: D, after: ADCLK rises, min: 5 ns}
