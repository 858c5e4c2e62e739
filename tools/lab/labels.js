// Plain words for the boards' settings, and the values that are worth offering. A setting that is not
// here gets its control from its own description and range.

/**
 * @typedef {object} Label
 * @property {string} label
 * @property {number[]} [range] Of a slider, if narrower than the setting's own.
 * @property {boolean} [logarithmic]
 * @property {string} [unit] With # for the value.
 * @property {Record<string, string>} [names] For a value that means something else.
 * @property {[string | number, string][]} [choices] A value, and its words.
 * @property {[string, string[]]} [second] After a pin: what separates them, and the choices.
 * @property {string} [button] For a setting that is an action.
 */

export const CCD_WIRES = ["XV1", "XV2", "XV3", "XV4", "XSG1", "XSG2", "XSUB", "H1", "H2", "RG", "SHP", "SHD"];

/** @type {Record<string, Label>} */
export const LABELS = {
  "scene": {label: "Scene"},
  "lux": {label: "Light", range: [1, 200000], logarithmic: true, unit: "# lx"},
  "kelvin": {label: "Its colour", range: [2000, 12000], logarithmic: true, unit: "# K"},
  "mains": {label: "Lamp", choices: [[0, "steady"], [50, "a tube on 50 Hz"], [60, "a tube on 60 Hz"]]},
  "f_number": {label: "Lens aperture", range: [1, 22], logarithmic: true, unit: "f/#"},
  "distance": {label: "Distance to the scene", range: [0.1, 100], logarithmic: true, unit: "# m"},
  "lens": {label: "Lens", choices: [["mcb100", "wide, 2.9 mm"], ["mcb101", "narrow, 4.0 mm"]]},
  "celsius": {label: "Temperature", range: [-20, 100], unit: "# °C"},
  "noise": {label: "Shot and read noise"},

  "mode": {label: "Camera type"},
  "ccd": {label: "CCD model", choices: [["fast", "row by row (fast)"], ["charge", "gate by gate"]]},
  "mosaic": {label: "Colour filters", choices: [["none", "none"], ["complementary", "complementary mosaic"]]},
  "gamma": {label: "Gamma", range: [0.25, 2], logarithmic: true},
  "crystal": {label: "Crystal", choices: [[0, "as the standard needs"], [24e6, "24 MHz"], [27e6, "27 MHz"],
    [30e6, "30 MHz"]]},
  "shutter_word": {label: "Serial shutter (PS low, EIA)", choices: [[0x600, "no shutter"], [0, "flickerless"],
    [0x576, "1/125 s"], [0x537, "1/250 s"], [0x518, "1/500 s"], [0x508, "1/1000 s"], [0x500, "1/2000 s"],
    [0x4FA, "1/10000 s"], [0x3FE, "2 fields"], [0x3FD, "4 fields"], [0x3FB, "8 fields"]]},
  "rewire": {label: "Cross two wires", second: [",", CCD_WIRES]},
  "retime": {label: "Move edges", button: "Timing editor"},
  "OSCIN": {label: "Oscillator", choices: [8, 9, 12, 13.5, 18, 20].map((mega) => [mega * 1e6, `${mega} MHz`])},
  "i2c_hertz": {label: "I2C clock", choices: [10, 100, 400].map((kilo) => [kilo * 1e3, `${kilo} kHz`])},
  "i2c_nack": {label: "Host's error when nobody answers"},
  "eeprom_fitted": {label: "The EEPROM is fitted"},
  "vcxo_ppm": {label: "Error of the VCXO", unit: "# ppm"},
  "wave_former": {label: "Feed the mains to the line lock"},
  "genlock": {label: "Connect a sync generator"},
  "genlock_ppm": {label: "Its error", range: [-5000, 5000], unit: "# ppm"},

  "fault.hold_pin": {label: "A wire is stuck", second: [":", ["0", "1"]], names: {0: "low", 1: "high"}},
  "fault.swap_pins": {label: "Two wires are crossed", second: [",", CCD_WIRES]},
  "fault.shift_pin": {label: "A pulse is late", second: [":", ["10ns", "20ns", "40ns", "1us", "5us", "30us"]]},
  "fault.retime": {label: "An edge is out of turn", choices: [["none", "none"],
    ["XV1:rise:+13clocks", "XV1 rises late"], ["XV4:fall:-13clocks", "XV4 falls early"],
    ["SHP:rise:-0.125clocks", "SHP rises early"]]},
  "fault.corrupt": {label: "Bytes with a wrong bit"},
  "fault.drop": {label: "Bytes that are lost"},
  "fault.duplicate": {label: "Bytes that come twice"},
  "fault.delay": {label: "Bytes that are held up"},
  "fault.address_nack": {label: "Transfers that nobody answers"},
  "fault.data_nack": {label: "Transfers with a byte refused"},
  "fault.stretch": {label: "Transfers with the clock held"},
  "fault.hold": {label: "A hold-up lasts", choices: [[0.001, "1 ms"], [0.01, "10 ms"], [0.1, "100 ms"], [1, "1 s"]]},
  "fault.way": {label: "Faults strike", choices: [["both", "both ways"], ["to-device", "towards the camera"],
    ["to-host", "towards the host"]]},
  "fault.stuck_bus": {label: "Hold the I2C data line low"},
  "fault.unplugged": {label: "Pull out the host's cable"},
  "fault.usb_unplugged": {label: "Pull out the USB adapter"},
  "fault.video_unplugged": {label: "Pull out the frame grabber"},
  "fault.frame_drop": {label: "Frames that the grabber loses"},
  "fault.frame_damage": {label: "Frames that it gets half of"},
  "fault.brown_out": {label: "The supply dips", button: "Now"},
  "fault.brown_out_at": {label: "It dips as the EEPROM writes", range: [0, 64], unit: "byte #", names: {0: "never"}},
  "fault.worn_cell": {label: "A worn EEPROM cell", unit: "at #", names: {"-1": "none"}},
};
