// The CXD1261 as counters and decoders. It is written from the datasheet and our manual, and
// shares nothing with the model's edge tables, so that each can expose the other's mistakes.
// The first rise of CKIN is power-on. Inputs have no pull resistors here: drive them all.
`default_nettype none

module cxd1261_reference (
    /* verilator tracing_off */  // A trace holds the same pins as the model's, and nothing else.
    input wire CKIN,
    /* verilator tracing_on */
    input wire D1, D2, TRIG, ENB, ED0, ED1, ED2, PS, HR, VR, HTSG, EXT,
    output wire HD, VD, FLD, SYNC, CBLK, PBLK, CLP1, CLP2, CLP3, CLP4,
    output wire XV1, XV2, XV3, XV4, XSG1, XSG2, XSUB,
    output wire CL, H1, H2, RG, SHP, SHD
);
  /* verilator tracing_off */
  localparam [1:0] FLICKERLESS = 2'b00, LOW_SPEED = 2'b01, HIGH_SPEED = 2'b10, NO_SHUTTER = 2'b11;

  function automatic in_range(input [10:0] value, input [10:0] from, input [10:0] to);
    in_range = value >= from && value < to;
  endfunction

  function automatic [10:0] clocks_in_line(input is_ccir);
    clocks_in_line = is_ccir ? 908 : 910;
  endfunction

  function automatic [10:0] lines_in_frame(input is_ccir);
    lines_in_frame = is_ccir ? 625 : 525;
  endfunction

  function automatic [10:0] odd_readout(input is_ccir);
    odd_readout = is_ccir ? 14 : 11;
  endfunction

  function automatic [10:0] even_readout(input is_ccir);
    even_readout = is_ccir ? 327 : 274;
  endfunction

  function automatic [10:0] line_after(input is_ccir, input [10:0] number);
    line_after = number >= lines_in_frame(is_ccir) ? 1 : number + 1;
  endfunction

  // The number that a fall of VR in this clock gives to the present line.
  function automatic [10:0] judged_line(input is_ccir, input [10:0] at);
    if (at < 227) judged_line = is_ccir ? 311 : 1;
    else if (at <= (is_ccir ? 680 : 681)) judged_line = is_ccir ? 623 : 263;
    else judged_line = is_ccir ? 310 : 525;
  endfunction

  // ---- The four quarters of a clock: a Johnson counter on both edges of CKIN ----

  reg cl = 0, cl_late = 0;
  always @(posedge CKIN) cl <= !cl;
  always @(negedge CKIN) cl_late <= cl;

  // ---- The serial port, which has its own clock ----

  reg [11:0] shifter = 12'hFFF;
  reg [10:0] serial_word = {NO_SHUTTER, 9'h1FF};
  always @(posedge ED1) if (!PS) shifter <= {ED2, shifter[11:1]};
  /* verilator lint_off LATCH */  // The chip has a transparent latch here.
  always @* if (!PS && !ED0) serial_word = shifter[10:0];
  /* verilator lint_on LATCH */
  wire unused_dummy_bit = shifter[11];

  // ---- State, all of which changes as CL rises ----

  reg powered = 0, ccir = 0, ext = 0;
  reg [10:0] clock = 0, line = 1;
  reg last_trig = 0, last_hr = 0, last_vr = 0;  // A pin that is low at power-on has not fallen.
  reg [10:0] hr_samples = 0, vr_samples = 0;  // Low samples so far of a pulse that may yet act.
  reg hr_ccir = 0;  // The standard in HR's first low sample.
  reg hr_locked = 0;  // An HR has acted since EXT rose.
  reg [10:0] vr_line = 1;  // The present line, as the last VR would number it.
  reg vr_accepted = 0;
  reg parallel = 0;
  reg [2:0] speed = 0;
  reg [10:0] word = 0;
  reg triggered = 0, sub_gate = 0, sg1_gate = 0, sg2_gate = 0;
  reg [9:0] readouts_skipped = 0;

  // ---- The shutter ----

  reg [8:0] parallel_load;
  always @* begin
    case (speed)  // ED2, ED1, ED0
      3'b111: parallel_load = 9'h1FE;
      3'b110: parallel_load = ccir ? 9'h149 : 9'h196;
      3'b101: parallel_load = ccir ? 9'h105 : 9'h137;
      3'b100: parallel_load = ccir ? 9'h0E6 : 9'h118;
      3'b011: parallel_load = ccir ? 9'h0D6 : 9'h108;
      3'b010: parallel_load = ccir ? 9'h0CE : 9'h100;
      3'b001: parallel_load = ccir ? 9'h0CA : 9'h0FC;
      3'b000: parallel_load = ccir ? 9'h0C8 : 9'h0FA;
    endcase
  end

  wire [1:0] mode = parallel ? HIGH_SPEED : word[10:9];
  wire [8:0] load = parallel ? parallel_load
                  : mode == FLICKERLESS ? (ccir ? 9'h149 : 9'h196) : word[8:0];
  wire [8:0] count = 9'h1FF - load;

  wire odd_readout_line = line == odd_readout(ccir);
  wire even_readout_line = line == even_readout(ccir);
  wire readout_line = odd_readout_line || even_readout_line;
  wire [10:0] next_readout = line <= odd_readout(ccir) ? odd_readout(ccir)
                           : line <= even_readout(ccir) ? even_readout(ccir)
                           : lines_in_frame(ccir) + odd_readout(ccir);
  wire discharges = (mode == HIGH_SPEED || mode == FLICKERLESS) &&
                    next_readout - line + {2'b00, count} >= (ccir ? 312 : 262);

  wire [10:0] sg = ccir ? 585 : 578;
  wire slow_readout_due = readouts_skipped + 10'd1 >= {count, 1'b0};

  // ---- One clock ----

  // What depends on inputs is worked out in here. As wires, Verilator would evaluate it for every
  // edge of CKIN, and the benchmarks would have a needlessly slow peer.
  /* verilator lint_off BLKSEQ */
  always @(posedge cl) begin : one_clock
    reg [10:0] counted_clock, hr_clock, next_clock, next_line;
    reg line_ends, line_begins, next_ccir;
    reg hr_counts, hr_acts, hr_resets, vr_falls, vr_counts, vr_accepts;
    reg at_readout, readout_due, reads_out, xsg1_falls, next_triggered;

    // The horizontal counter and its reset.
    line_ends = clock == clocks_in_line(ccir) - 1;
    counted_clock = !powered || line_ends ? 0 : clock + 1;
    hr_counts = EXT && !HR && (last_hr || hr_samples != 0);
    hr_acts = hr_counts && hr_samples == (hr_ccir ? 3 : 4);
    hr_clock = 33 + hr_samples;
    hr_resets = hr_acts && !(hr_locked && in_range(counted_clock, hr_clock - 1, hr_clock + 2));
    next_clock = hr_resets ? hr_clock : counted_clock;
    line_begins = line_ends || (hr_resets && counted_clock >= clocks_in_line(ccir) / 2);

    // The vertical counter and its reset.
    next_line = line_begins ? line_after(ccir, vr_accepted ? vr_line : line) : line;
    next_ccir = !powered || (line_begins && next_line == 1) ? D1 : ccir;
    vr_falls = EXT && !VR && last_vr;
    vr_counts = EXT && !VR && vr_samples != 0 && next_ccir == ccir;
    vr_accepts = vr_counts && vr_samples == (ccir ? 907 : 915);

    // The readout.
    at_readout = readout_line && next_clock == sg;
    readout_due = !ENB || mode != LOW_SPEED || slow_readout_due;
    reads_out = at_readout && readout_due && (EXT || !HTSG);
    xsg1_falls = reads_out && (!D2 || odd_readout_line);
    next_triggered = (triggered || (last_trig && !TRIG)) && !xsg1_falls;

    powered <= 1;
    {last_trig, last_hr, last_vr, ext} <= {TRIG, HR, VR, EXT};
    clock <= next_clock;
    line <= next_line;
    ccir <= next_ccir;
    hr_samples <= hr_counts && !hr_acts ? hr_samples + 1 : 0;
    if (hr_samples == 0) hr_ccir <= next_ccir;
    hr_locked <= EXT && (hr_locked || hr_acts);

    vr_samples <= vr_falls ? 1 : vr_counts && !vr_accepts ? vr_samples + 1 : 0;
    vr_accepted <= vr_accepts || (vr_accepted && !line_begins && !vr_falls);
    if (vr_falls) vr_line <= judged_line(next_ccir, next_clock);
    else if (line_begins) vr_line <= line_after(ccir, vr_line);

    if (!powered || (line_begins && (next_line == odd_readout(ccir) + 1 ||
                                     next_line == even_readout(ccir) + 1))) begin
      {parallel, speed, word} <= {PS, ED2, ED1, ED0, serial_word};
    end
    triggered <= next_triggered;
    if (next_clock == 56) sub_gate <= discharges && ENB && !next_triggered;
    if (at_readout) begin
      readouts_skipped <= readout_due ? 0 : readouts_skipped + 1;
      sg1_gate <= xsg1_falls;
      sg2_gate <= reads_out && (!D2 || even_readout_line);
    end
  end
  /* verilator lint_on BLKSEQ */

  // ---- Sync: a field is counted in half lines from VD's fall ----

  wire [10:0] half_length = clocks_in_line(ccir) / 2;
  wire second_half = clock >= half_length;
  wire [10:0] half_clock = second_half ? clock - half_length : clock;
  wire [10:0] frame_half = 2 * (line - 1) + {10'd0, second_half};
  wire [10:0] since_odd = !ccir ? frame_half
                        : frame_half >= 1245 ? frame_half - 1245 : frame_half + 5;
  wire odd = since_odd < lines_in_frame(ccir);
  wire [10:0] field_half = odd ? since_odd : since_odd - lines_in_frame(ccir);

  wire [10:0] pulses = ccir ? 5 : 6;
  wire [10:0] sync_start = ccir ? 23 : 22;
  wire broad = in_range(field_half, pulses, 2 * pulses);
  wire [10:0] pulse_width = !broad ? 33 : ccir ? 387 : 388;

  assign HD = clock >= 91;
  assign VD = field_half >= 3 * pulses;
  assign FLD = odd || ext;
  assign CBLK = clock >= (ccir ? 171 : 156) && field_half >= (ccir ? 50 : 40);
  assign SYNC = VD ? !in_range(clock, sync_start, sync_start + 67)
                   : !in_range(half_clock, sync_start, sync_start + pulse_width);

  // ---- Clamping and blanking ----

  wire [10:0] since_readout = line > even_readout(ccir) ? line - even_readout(ccir)
                            : line > odd_readout(ccir) ? line - odd_readout(ccir)
                            : line + lines_in_frame(ccir) - even_readout(ccir);
  wire [10:0] pixel_lines = ccir ? 299 : 255;
  wire has_pixels = since_readout <= pixel_lines;
  wire had_pixels = in_range(since_readout, 2, pixel_lines + 2);
  wire resting = in_range(clock, 40, ccir ? 131 : 117);

  assign CLP4 = in_range(clock, 8, 34);
  assign CLP1 = CLP4 && had_pixels;
  assign CLP2 = ccir ? in_range(clock, 134, 150) : in_range(clock, 120, 136);
  assign CLP3 = CLP2;
  assign PBLK = resting || !(clock < 40 ? had_pixels : has_pixels);

  // ---- CCD drive ----

  wire [10:0] step = ccir ? 10 : 9;
  wire v1 = ccir ? in_range(clock, 60, 90) : in_range(clock, 56, 83);
  wire v2 = ccir ? in_range(clock, 80, 110) : in_range(clock, 74, 101);
  wire v3 = ccir ? in_range(clock, 50, 100) : in_range(clock, 47, 92);
  wire v4 = ccir ? in_range(clock, 70, 120) : in_range(clock, 65, 110);
  wire readout_v2 = in_range(clock, sg - 3, sg + 39 + (even_readout_line ? 2 * step : 0));
  wire readout_v3 = in_range(clock, sg - 3 - step, sg + 39 + step);
  wire readout_v4 = in_range(clock, sg + 39, sg + 39 + 3 * step);
  wire sg_window = readout_line && in_range(clock, sg, sg + 36);

  assign XV1 = v1;
  assign XV2 = v2 || (readout_line && readout_v2);
  assign XV3 = !(v3 || (readout_line && readout_v3));
  assign XV4 = !(v4 || (even_readout_line && readout_v4));
  assign XSG1 = !(sg_window && sg1_gate);
  assign XSG2 = !(sg_window && sg2_gate);
  assign XSUB = !(sub_gate && in_range(clock, 56, 80));

  assign CL = cl;
  assign H1 = cl || resting;
  assign H2 = !H1;
  assign RG = cl && !cl_late;
  assign SHP = cl && cl_late;
  assign SHD = !cl && !cl_late;
endmodule

`default_nettype wire
