#!/usr/bin/env bash
# Draws the manual's charts again. Needs camsim on PATH.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

camsim trace cxd1261 --set ED2=0 --from 45480clocks --for 200clocks -o line.svg \
  --pins HD,CBLK,SYNC,H1,XV1,XV2,XV3,XV4,XSUB,CLP1,CLP2,PBLK
camsim trace cxd1261 --set ED2=0 --from 260lines --for 25lines -o field.svg \
  --pins HD,VD,FLD,SYNC,CBLK,XSG1,XV1,XV3,XSUB

# The example of reference/charts.md.
camsim trace mb86s02 --from 150ms --for 1ms --pins all -o "$scratch/sensor.vcd"
camsim chart "$scratch/sensor.vcd" --map DATA=D --pins PCLK,AVH,DATA --from 163.2us --to 164.4us \
  --title 'The last pixels of a line' -o pixels.svg

echo 'eia.xsub_rise: 81' >"$scratch/late.yaml"
options=(cxd1261 --set ENB=0 --set ED2=0 --at '276lines:ENB=1' --for 2fields --pins 'HD,VD,XV1,XSUB')
camsim trace "${options[@]}" -o "$scratch/a.vcd"
camsim trace "${options[@]}" --profile "$scratch/late.yaml" -o "$scratch/b.vcd"
camsim diff "$scratch/a.vcd" "$scratch/b.vcd" --svg diff.svg || true

# The two dumps of guides/verilog-bench.md.
for word in 508 509; do
  camsim trace cxd1261 --set PS=0 --set shutter_word=0x$word --for 2fields --timescale 1ps \
    -o "$scratch/$word.vcd"
done
camsim diff "$scratch/508.vcd" "$scratch/509.vcd" --pins 'HD,VD,X*' --svg bench-diff.svg || true
