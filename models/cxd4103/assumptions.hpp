// Where the SS-11X model follows our word rather than the application notes'.
#pragma once

#include "models/common/assumption.hpp"

namespace camsim::cxd4103 {

// clang-format off
inline constexpr Assumption assumptions[] = {
    // Commands and the EEPROM
    assume::chosen("Category sizes",
        "Each category ends with its highest documented byte, or has 8 bytes. Bits without a name "
        "start at 0 and are stored, but do nothing."),
    assume::chosen("EEPROM layout",
        "As on the sibling SS-HQ1: the chip ID, whose value is ours, then CAT12-21, CAT1-4, "
        "CAT6-11 and CAT24."),
    assume::chosen("Blank EEPROM",
        "As on the SS-HQ1, only a batch write stores the chip ID, and commands 03 to 06 get F4 "
        "until it has. The ID is written last, and the firmware stores nothing of its own without "
        "it."),
    assume::chosen("Error replies",
        "An error code is a reply of one byte, as on the SS-HQ1. A count of 0 or one that runs "
        "past the end gets F4, and a byte without a stop bit or sent during a reply gets FC."),
    assume::chosen("Long packets",
        "A packet of 33 bytes or more is discarded without an error code. One that announces as "
        "many and then stops gets F0 after the timeout."),
    assume::conflict("CAT5, CAT22 and CAT23",
        "Section 7.1.4 excludes them once from the EEPROM commands and once from all. Register "
        "commands reach them, since the monitors are in CAT23."),
    assume::chosen("Reads before VD",
        "A write lands at the next VD, and until then a read gives the old value. AWBOUT1 to "
        "AWBOUT4 cannot be written."),
    assume::chosen("RS-232C near VD",
        "The figure of the prohibited period is lost, and a PC cannot see VD. A request that ends "
        "in the two lines after VD therefore waits for them to pass; only the microcomputer port "
        "refuses it."),
    assume::chosen("RS-232C delays",
        "The microcomputer port's times hold for RS-232C too: 10 fields after reset, 0.5 or 3 ms "
        "before a reply, and 18 or 360 fields after an EEPROM write. A new BPSSEL waits for the "
        "exchange in progress. A VD during a command adds no time on RS-232C."),
    assume::chosen("Busy EEPROM",
        "An EEPROM write is answered at once and takes the registers as they stand at the next "
        "VD; every command then gets F5 for the whole prohibited period. The firmware's own "
        "writes never cause F5."),
    assume::chosen("Stores without CPUHOLD",
        "A store is reported only if it takes a parameter that a running control has moved from "
        "its stored value. SETUP and SGMODE, which follow the board, do not count."),
    assume::chosen("Microcomputer packets",
        "A packet that starts with 00 only fetches the last reply, as on the SS-HQ1, and bytes "
        "beyond a packet's stated length are padding. A packet in a prohibited period is ignored "
        "with SO low, and too fast an SCK gets FC."),
    assume::chosen("AK6480A",
        "The ninth address bit is the last bit of the op-code, the even byte of a word is its "
        "high byte, and a write takes 3 ms. SK runs at 500 kHz."),
    assume::left_out("Other EEPROM features",
        "The AK6480A's RESET and RDY/BUSY pins and its sequential reads, the BR9080, and a board "
        "without an EEPROM, which would act as one that stays blank."),
    assume::chosen("Short resets",
        "XRST low for less than 500 ns is reported, but resets the chip all the same."),
    assume::chosen("Cuts of the supply",
        "A cut resets the chip and its EEPROM, and tears the byte that is being written; each byte "
        "of a word has half of the 3 ms. XRST alone leaves the EEPROM busy, so a reset in those "
        "3 ms finds no chip ID."),
    assume::chosen("Crossed limits",
        "Limits in the wrong order are reported after 30 fields. Meanwhile AGCMIN wins over the "
        "highest gain, and a suppress acts as a step at its start."),

    // Addresses
    assume::conflict("GAMSEL",
        "Table 9.1-1 has it in CAT13 and section 9.4 in CAT12. It is CAT12 byte 7 bit 0."),
    assume::conflict("PGON and MSKHLD",
        "Both are given CAT9 byte 36 bit 3. PGON keeps it, and MSKHLD is bit 1."),
    assume::conflict("MSKDLY",
        "It is given both byte 37 and byte 38 of CAT9. It is bits 0-3 of byte 38."),
    assume::conflict("AWBMODE",
        "It is given both three and four bits. It has three."),
    assume::chosen("Lost addresses",
        "Those of ADDRRST, ATMODEON, OPDWHSTM, VCAP6 and VCAP12 are guesses. DEFMK's is garbled, "
        "and read as CAT11 byte 1 bit 1."),

    // Priorities and ports
    assume::chosen("Rewritten parameters",
        "The firmware takes the values that it rewrites from its copy of the EEPROM. A category "
        "or batch write updates that copy at once, and an address write only at the next reset."),
    assume::chosen("Gains under CPUHOLD",
        "As CPUHOLD is set, the gains and hues that AE, suppression, black-and-white or OUTGAIN "
        "had scaled go back to their stored values, so that section 4.2's writes neither store a "
        "factor nor fail their verify. VHAPGCTL does the same for VHAPG."),
    assume::chosen("Switches",
        "The board has a switch on every port, so a default port overwrites its parameter: set "
        "the port, or PDRHOLD. An output port that is held or disabled shows its switch."),
    assume::chosen("Ports in reset",
        "The unspecified levels of P0-P7 come from the seed and the time of the reset."),
    assume::chosen("Shift switches",
        "A held switch moves manual white balance or the line lock phase by SFTSTEP every fourth "
        "field. The phase wraps round, and a preset is not stored."),
    assume::chosen("Hold bits",
        "SGHOLD also frees INTEXT and HVPLL. Under AEHOLD or CPUHOLD the shutter stays as it is, "
        "which after a reset is a whole field."),

    // Modes and timing
    assume::chosen("Unlisted modes",
        "A MODESEL that the notes leave out acts as the nearest lower one that they list."),
    assume::chosen("Changes of mode",
        "The crystal and the CCD follow MODESEL, and the raster restarts at the next VD. Without "
        "a valid EEPROM, SETUP, SYSDLY and the values of Table 10.1-8 follow too, unless the host "
        "has changed them."),
    assume::chosen("MODESEL with an EEPROM",
        "Of those, only SETUP is the firmware's (section 11.1). It follows the mode if the stored "
        "value is the default of the stored MODESEL, and storing MODESEL alone then stores that "
        "SETUP too."),
    assume::chosen("Drive pulses",
        "The CCD drive pulses are the CXD1261's, fitted to each raster; a profile corrects their "
        "positions. Untrimmed pixel-rate edges lie on quarters of a clock."),
    assume::chosen("Sampling",
        "The CCD's output follows its clocks by 4 ns and settles in 12 ns, and the picture fades "
        "as XSHP or XSHD leaves its part of the waveform. The phases of H2 and XRS show only on "
        "the pins."),
    assume::chosen("H driver",
        "The board's level shifter does not invert, unlike the example in section 3.5, so an "
        "inverted or released clock gives a black picture. A released pin reads high."),
    assume::chosen("Sync pins",
        "DHD and DVD are HD and VD, and test outputs other than ECK-HD are low. VHOUT puts VD on "
        "P5 and HD on P6, and line lock makes S0 an input."),
    assume::chosen("Line lock loop",
        "The PLL pulls by up to 2 % and halves its error each field. S0 has lost its signal after "
        "50 ms, and the clock then runs free."),
    assume::chosen("Line lock phase",
        "CTRLSFTV counts half lines from S0's fall, which the board's wave former puts 120 "
        "degrees after a zero of the lamp's mains. At phase 0 an exposure then ends as the lamp "
        "falls through its mean."),
    assume::chosen("PCOMP",
        "With HVPLL 1, S0's fall sets it and the middle of the field clears it. With 0, ECK-HD's "
        "fall and the middle of the line do; in a mode with one crystal it then rests."),
    assume::chosen("ATMODEON",
        "It acts by writing SGMODE."),
    assume::chosen("Modes and systems",
        "Line lock works in any MODESEL, but is reported as misuse outside 2, 5, 8 and Bh. "
        "Digital video works in any too, and is reported in those four."),
    assume::chosen("H-PLL",
        "It runs in MODESEL 2, 5, 8 and Bh while HVPLL is 0. Once a field it pulls the VCXO, by "
        "up to 50 ppm, to bring HD onto ECK-HD. ECK-HD is as wide as HD, and is the test output "
        "of S2SEL 0."),
    assume::chosen("Subcarrier in line lock",
        "It has the standard's frequency exactly, and phase 0 at power-on. While the loop pulls "
        "in, a frame's lines all count as long as those of its second field."),
    assume::left_out("Circuits",
        "The crystals, VCO and loop filter, so a crystal never mismatches MODESEL; supplies and "
        "their sequence; drive strengths 0 to 6; VREF and the chroma band-pass; and the test "
        "functions."),
    assume::chosen("Digital line counter",
        "It is 0 on the line in which DVD falls. F changes on the line that FLD1FSTA or FLD2FSTA "
        "names and V falls after the one that FLD1VSTA or FLD2VSTA names, so that Table 10.1-8 "
        "gives BT.656's lines."),
    assume::conflict("Place of SAV",
        "Table 10.1-7 moves it by single clocks, but three of Table 10.1-8's settings would then "
        "leave one byte more than whole groups of Cb Y Cr Y. It comes at the count in SAVSTA, or "
        "one DCK later where that and EAVSTA leave one byte over."),
    assume::chosen("Digital picture size",
        "Table 10.1-8 leaves a 510H line less room than the CCD has pixels; both sides lose the "
        "same number. Rows on lines with V = 1 are not sent."),
    assume::chosen("Digital bus",
        "P8 is bit 0, and data change as DCK falls. Gains of 1 give BT.601's levels, with black "
        "at 16 whatever SETUP is."),

    // Exposure
    assume::chosen("AGC",
        "The gain is linear in decibels, from 5 dB at 28h to 30 dB at FFh. The lens is f/1.6."),
    assume::chosen("AE target",
        "AE holds the metered mean, by default at 0.24 of standard white. AEUSR's test chart has "
        "a mean of 0.24 of its white, as an 18 % grey scale chart nearly does; Dh is for an even "
        "subject."),
    assume::chosen("Y gain",
        "Past AGC's limit, AE raises YGAIN to make up 6 dB more of light, reckoned with the "
        "standard gamma. AGCOFF forbids that too, and AEHOLD keeps it as it is."),
    assume::chosen("AE speed",
        "Each field AE removes 1 / (1 + AESPEED / 2) of the error. AESTAB and AEHYST count in "
        "1/64 of a natural logarithm, about 1.6 %, and AEWAIT in fields."),
    assume::chosen("Shutter steps",
        "XSUB moves by single clocks in vertical blanking (under about 1/1100 s), and otherwise "
        "by whole lines, so a fixed shutter may be 32 µs off. AE makes up for that, and for the "
        "steps of AGC, with a digital gain that no parameter shows."),
    assume::chosen("Shutter delay",
        "A new shutter acts a field later, and the gain is held back to match."),
    assume::chosen("AE combinations",
        "Table 9.6-1 is garbled, so MIRIS decides the shutter before FIXSHTFLC, and that before "
        "AESHUT. Manual exposure obeys only LLFLC among the flickerless modes, and does not write "
        "EVR1CNT."),
    assume::chosen("Backlight gain",
        "FBLCGAIN multiplies the target by its value / 64, or with FBLCGAINSEL by 1024 to the "
        "power of its value / 255."),
    assume::chosen("Windows",
        "Windows 0 and 1 are the full width above and below window 4, and 2 and 3 lie to its left "
        "and right. With no weight at all AE uses the plain mean, and white balance always does."),
    assume::left_out("Small windows",
        "The rounding errors that make AE oscillate when only a tiny window 4 has weight, and the "
        "display of areas other than the five windows."),
    assume::chosen("Flicker",
        "It is predicted from its period of three fields (PAL: five), and to cancel it the gain "
        "may go below AGCMIN. If AGCOFF, AGCFLOF or SHUTFLOF forbids one means, the other works "
        "alone."),
    assume::chosen("Mechanical iris",
        "MIRIS drives a video-servo iris lens, through an amplifier whose gain is EVR1CNT / 80h. "
        "EVR1CNT is linear in decibels between the five VCA parameters."),
    assume::chosen("EVR standby",
        "An EVR in standby gives 0 V, which for EVR0 is the least gain. Otherwise it is linear "
        "from 0 to 3.3 V, and settles at once."),
    assume::chosen("AGC minimum adjustment",
        "The shutter is open, and AGCMIN is found five fields after CCDLEV is set. AEHOLD stops "
        "it."),

    // White balance
    assume::chosen("White balance units",
        "WBR and WBG count in 1/64, and WBB in 1/32. Frames, dead bands and the signed shifts "
        "count in 1/256 of the natural logarithm of R/G and B/G; LARGFRMR and LARGFRMB in 1/512."),
    assume::chosen("Colour ratios",
        "R/G and B/G, in CAT19, the colour rolling frames and the monitor, count 1000h for 3200 "
        "K."),
    assume::chosen("Operation frames",
        "Their figures are lost: frame 1 follows the black-body curve, which is two straight "
        "pieces through the pre-white balance's lights, with frame 2 on its green side and frame "
        "3 on its magenta side. Outside them the gains hold."),
    assume::conflict("LARGFRMB",
        "Table 9.7-19 names both ends of the range. It moves the end with the high colour "
        "temperature."),
    assume::chosen("White balance speed",
        "An ATW step comes every AWBSPED + 1 fields, and removes 1 / (1 + ATWSTEP / 4) of the "
        "error; WBDLY counts such steps. A push removes 1 / (1 + ALLSTEP / 2) in every field."),
    assume::chosen("White balance detector",
        "Its limits count 80h for standard white, and it needs 1 % of the picture between them. "
        "Only ATW narrows them."),
    assume::conflict("AWBSEPOF",
        "The notes give both senses. Here 1 turns the two regions on; they are measured in "
        "alternate fields, and the highlights win if they cover HLCUT / 256 of the picture."),
    assume::chosen("Manual white balance",
        "Entering it loads PLRGAIN and PLBGAIN. After AWBHOLD, every mode resumes from the gains "
        "that the host has left."),
    assume::chosen("Pre-white balance",
        "Each step records until the next is chosen. The frames and the curve change at the next "
        "reset, but the manual preset at once."),
    assume::chosen("GGAIN",
        "CAT19 has the gains for its three lights as they would be with a WBG of 40h, so the "
        "frames and the monitor do not move with GGAIN. Manual white balance scales them by it; "
        "the start, preset and user gains are used as they are."),
    assume::chosen("Anti-colour-rolling",
        "It corrects the whole error in every field, within a rectangle of R/G and B/G that is "
        "split into three frames as ATW's are. With all its frames off it holds."),
    assume::left_out("Anti-colour-rolling settings",
        "Its speeds, dead band and shift, as the notes give no addresses for them."),

    // Blemishes
    assume::chosen("Blemish list",
        "A blemish takes four bytes from CAT11 byte 20, low byte first: ten bits each of HCNT, "
        "VCNT and DETLV, then SD. Bytes 52 to 147 are unused."),
    assume::chosen("Blemish detection",
        "A blemish exceeds the two nearest pixels of its colour in the row by DETREF, in both "
        "fields, and is replaced by their mean. Dynamic detection looks only where they are "
        "darker than DARKREF."),
    assume::chosen("Static detection",
        "It takes 20 fields at full gain, replaces the list and stores it. Leaving ADJMODE 22h "
        "clears BLMDETFIN."),
    assume::chosen("Full blemish list",
        "A brighter blemish displaces a dynamic one, never a static one."),
    assume::conflict("ADDRRST",
        "It is said both to clear the whole list and to spare static blemishes. It keeps the "
        "static ones that are in the EEPROM, and stops detection whatever DYNDETON is."),
    assume::chosen("Markers",
        "The false blemish is in the middle, and DEFMK draws a white box on each listed one. A "
        "window or the search area is mixed half and half with white."),

    // Picture
    assume::conflict("Default matrix",
        "Section 6.4 says that the chip's defaults differ from its table's values, but does not "
        "give them. Ours are the table's for the ICX404/405/408/409, which suit the model's CCD."),
    assume::left_out("Other CCDs",
        "Each mode has one CCD, and all share one colour filter. The other types of Table 6.1-1, "
        "and the optical filter of section 3.10, are not modelled as such."),
    assume::chosen("Picture gains",
        "RYGAIN and BYGAIN count in 1/60.7, which makes the generator's bars 75 % bars. YGAIN "
        "counts in 1/128, and a gain that OUTGAIN takes past FFh stays there."),
    assume::chosen("Hue",
        "RYHUE adds R-G to B-Y, and BYHUE adds B-G to R-Y. Table 9.15-1's D5h and E9h give "
        "television's matrix, and a signed step from there adds 1/512, which keeps Table 6.4-2's "
        "bars within 15 degrees of their targets."),
    assume::chosen("Quadrants",
        "R-G is positive in the first and second, and B-G in the first and fourth."),
    assume::chosen("Gamma",
        "Codes 0 to 7 are 0.33, 0.36, 0.39, 0.42, 0.45, 0.5, 0.6 and 0.7; only 0.45 is "
        "documented. The slope near black is at most 6, and the shape of YGAMSON's compression is "
        "ours."),
    assume::chosen("Knee",
        "Above 100 %, codes 0 to 5 have slopes of 0.1, 0.15, 0.22, 0.3, 0.38 and 0.45. The "
        "straight curve that is not the standard one has half its slope."),
    assume::chosen("Aperture",
        "Second differences over one pixel, two pixels and one line of the field. The gains have "
        "the documented ratios, but their scale, the slices' and the detail enhancer's are "
        "guessed."),
    assume::left_out("Highlight aperture",
        "There is none after gamma: the notes name it, but give it no parameter or amount."),
    assume::chosen("Highlight edges",
        "All colour goes where Y steps by a third of white."),
    assume::chosen("False colour",
        "Where CSVLV and CSHLV both act, their shares add, so any two settings remove all colour."),
    assume::chosen("Suppress",
        "It is linear in AGCCNT between its two points."),
    assume::chosen("Black clamp",
        "The firmware copies the last field's optical black to IBLKS1 and IBLKS2, once it is "
        "about a code away."),
    assume::chosen("Picture delay",
        "The picture is two lines later than the CCD's readout. YDLY 8 lines Y up with chroma, "
        "and a step of SYSDLY is one pixel."),
    assume::chosen("Patterns",
        "A level of 80h in both pixels of a pair is 100 %, and the bars are in television's "
        "order, ending in black. The impulse is in the middle, a raster's ramp runs as PGHV says, "
        "and PGRAWMIX gives the pattern the upper half."),
    assume::chosen("Masks",
        "HSET 2 is column 0, VSET 7 is row 0, and the lines of a step are those of the frame. Y "
        "counts from SETUP's level in steps of 0.29 IRE; the colours are signed."),
    assume::chosen("DACMODE",
        "1 puts sync and Y in a .cvbs file, and burst and chroma in a .chroma file."),
    assume::left_out("MODEPARA8 and MODEPARA9",
        "They do nothing: the notes do not say what they are for."),
    assume::left_out("Chroma bandwidth",
        "Chroma is not band-limited beyond its one sample for two pixels."),
};
// clang-format on

}  // namespace camsim::cxd4103
