// What the CXD1261 model does on our word. Its assumed numbers are in timing.cpp.
#pragma once

#include "models/common/assumption.hpp"

namespace camsim::cxd1261 {

// clang-format off
inline constexpr Assumption assumptions[] = {
  assume::chosen("Timing charts",
    "Most positions are not from the datasheet's charts, but chosen so that a CCD driven "
    "by them works. Sync and blanking follow the television standards."),
  assume::chosen("Polarity",
    "HD, VD, SYNC, CBLK, XSG1, XSG2 and XSUB are active low; CLP1-CLP4, PBLK, RG, SHP and SHD are "
    "active high. FLD is high in the odd field."),
  assume::chosen("Pixel clocks",
    "CL and H1 are high in the first half of a clock and H2 in the second; RG, SHP and SHD take "
    "its first, second and fourth quarter. In the pause H1 rests high and H2 low, and the others "
    "go on."),
  assume::chosen("Vertical transfer",
    "XV1-XV4 make one overlapping four-phase step in the pause of every line, and XSUB falls in "
    "that pause too. At rest XV1 and XV2 are low."),
  assume::chosen("Clamps and PBLK",
    "CLP1 and CLP4 sit on the trailing optical black, CLP1 only after a line with pixels, and "
    "CLP2 and CLP3 on the dummy bits. PBLK covers the pause and the lines without pixels."),
  assume::chosen("Readout chart",
    "Of its garbled caption only the numbers are kept: XSG falls 578 clocks after HD and is 36 "
    "wide, 3 clocks from the nearest XV edges. CCIR's position follows from its exposure formula."),
  assume::chosen("Field readout",
    "XSG1 and XSG2 pulse together. The XV pulses around them mix the rows of one stage in the odd "
    "field and of neighbouring stages in the even one, and come even when XSG is held back."),
  assume::chosen("Frame readout",
    "The odd field has only XSG1 and the even field only XSG2. The XV pulses are those of field "
    "readout."),
  assume::chosen("Exposure",
    "The datasheet's time runs from XSUB's last rise to XSG's fall, and is the same in both "
    "fields. XSUB pulses in every line until then."),
  assume::chosen("Parallel speeds",
    "Each uses the load value that the serial table has for the same nominal speed. The 1/60 and "
    "1/50 s rows still pulse XSUB, which is what gives pseudo field readout."),
  assume::chosen("Flickerless",
    "The serial mode gives the parallel table's 1/100 s (CCIR: 1/120 s), and ignores the load "
    "value."),
  assume::chosen("Serial word",
    "It has 12 bits: first to last D0-D8, SMD1, SMD2 and one that is ignored. At power-on all are "
    "1, which is no shutter."),
  assume::chosen("Serial port",
    "It ignores its pins while PS is high, and keeps its word. A broken set-up, hold or strobe "
    "limit is logged, and the bits are taken all the same. A strobe lasts while PS and ED0 are "
    "both low."),
  assume::chosen("High-speed range",
    "The datasheet gives none. A load value under 0F9h (CCIR: 0C7h) acts as that one, and 1FFh "
    "leaves one field in two without XSUB; both are logged."),
  assume::chosen("Low speed",
    "There is no XSUB, and XSG comes in every Nth readout line, counted from the last that was "
    "due. 1FFh acts as no shutter and values under 100h follow the formula; both are logged."),
  assume::chosen("Low speed in frame readout",
    "The datasheet says only that it does not work normally. Here every readout falls in the same "
    "field, so half of the rows are never read."),
  assume::chosen("ENB",
    "Low stops XSUB, and also suspends the low-speed shutter, so that every readout is due."),
  assume::chosen("TRIG",
    "Its fall only takes XSUB pulses away, so it cannot shorten the exposure that is set. A fall "
    "in the very clock in which XSG1 falls starts no hold."),
  assume::chosen("HTSG",
    "A readout that it holds back still counts for the low-speed shutter. While EXT is high, HTSG "
    "is ignored and a high level is logged."),
  assume::chosen("When inputs count",
    "CL's rise samples them. D1 acts at line 1, the shutter's speed in the line after a readout, "
    "ENB and TRIG where XSUB would fall, D2, HTSG and ENB where XSG would, and EXT at once."),
  assume::chosen("Change of standard",
    "The board changes its crystal with D1, unless the setting `crystal` names one. A parallel or "
    "flickerless shutter keeps its speed, a serial one its load value, and a VR that is not yet "
    "accepted is dropped."),
  assume::chosen("Changes around the CCD",
    "A new fault, CCD, standard or crystal, or a power cycle, empties the CCD's registers. Its "
    "photodiodes keep the exposure that the chip's own pins have given them."),
  assume::chosen("An unwatched CCD",
    "It is worked out when somebody looks, from the pulses of the last four fields, or with a "
    "fault in a line-rate wire from all those whose charge it still has."),
  assume::chosen("Trapped charge",
    "With a fault in a line-rate wire, the CCD forgets at each multiple of 500 ms what came "
    "before the last such time. It does so whether or not it is watched."),
  assume::chosen("Power-on",
    "The counters start at clock 0 of line 1. A pin that is low then has not fallen."),
  assume::chosen("Open pins",
    "The datasheet gives HR, VR and HTSG no pull resistor. Left open, HR and VR are high and HTSG "
    "is low."),
  assume::chosen("Pin 49",
    "It appears as the input VR and as the output FLD, which reads high while EXT is."),
  assume::chosen("Reset pulses",
    "HR and VR count only while EXT is high, and act once they have been low for as many samples "
    "as the minimum width always gives. A pulse with fewer does nothing."),
  assume::chosen("H reset",
    "The 2.31 us advance is read as HD leading HR, and the first reset as the first since EXT "
    "rose. A reset in the second half of a line begins the next line; otherwise the same one goes "
    "on."),
  assume::chosen("V reset",
    "The field judge pulse is high in the middle half of a line. The lines are renumbered from "
    "the first that begins after VR is accepted, and another fall of VR before then drops it."),
  assume::conflict("CCIR shutter table",
    "It calls load value 0C8h 1/1000 s and 149h 1/100 s. The formula and the calculated values "
    "give 1/10000 and 1/120 s, and are followed."),
  assume::conflict("Standard in the shutter table's note",
    "The note selects CCIR with D2. The pin tables say D1, and are followed."),
  assume::left_out("Oscillator cell",
    "There is no OSCI or OSCO. With CKIN open, the chip runs from an exact crystal."),
  assume::left_out("Test pins", "TST1-TST16 are absent, and taken to be at their normal levels."),
  assume::left_out("Electrical characteristics",
    "Supplies, levels, drive currents, capacitances and temperature limits are not modelled, and "
    "outputs have no delay."),
};
// clang-format on

}  // namespace camsim::cxd1261
