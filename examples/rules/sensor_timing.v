// The timing generator of a tiny CCD: 10 clocks a pixel, 32 pixels a line, 6 lines a frame.
`timescale 1ns / 1ps

module sensor_timing (
    input CLK, RESET_N,
    output reg RG, SHP, SHD, H1, ADCLK, XV1, XV2, HD, VD
);
  // Each fault has a plusarg of its name.
  wire narrow_rg = $test$plusargs("narrow_rg");  // RG rises a clock late.
  wire lost_rg = $test$plusargs("lost_rg");  // The last pixel of a frame is not reset.
  wire early_shp = $test$plusargs("early_shp");  // SHP rises before RG has fallen.
  wire late_shp = $test$plusargs("late_shp");  // SHP rises a clock late.
  wire early_shd = $test$plusargs("early_shd");  // SHD comes before SHP in a line's first pixel.
  wire long_line = $test$plusargs("long_line");  // The last line has a pixel too many.
  wire short_hd = $test$plusargs("short_hd");  // HD ends a clock early.
  wire late_xv2 = $test$plusargs("late_xv2");  // XV2 falls a pixel late.
  wire early_h1 = $test$plusargs("early_h1");  // H1 starts before the row has arrived.
  wire lost_line = $test$plusargs("lost_line");  // A frame has a line too few.
  wire narrow_adclk = $test$plusargs("narrow_adclk");  // ADCLK rises a clock late.

  integer clock, line;  // The clock counts from the start of the line.
  wire [31:0] pixel = clock / 10, phase = clock % 10;
  wire last_line = line == (lost_line ? 4 : 5);
  wire last_pixel = pixel == (long_line && last_line ? 32 : 31);

  always @(posedge CLK)
    if (!RESET_N) {clock, line} <= 0;
    else if (last_pixel && phase == 9) begin
      clock <= 0;
      line <= last_line ? 0 : line + 1;
    end else clock <= clock + 1;

  // phase  0 1 2 3 4 5 6 7 8 9
  // RG     # # . . . . . . . .
  // SHP    . . . # # . . . . .
  // SHD    . . . . . . . # # .
  // H1     # # # # # . . . . .
  // ADCLK  . . . . . # # # # #
  always @(posedge CLK)
    if (!RESET_N) begin
      {RG, SHP, SHD, ADCLK} <= 4'b0000;
      {H1, XV1, XV2, HD, VD} <= 5'b11111;
    end else begin
      RG <= spans(phase, narrow_rg ? 1 : 0, 1) && !(lost_rg && last_line && last_pixel);
      SHP <= spans(phase, early_shp ? 1 : late_shp ? 4 : 3, 4);
      SHD <= early_shd && pixel == 0 ? spans(phase, 1, 2) : spans(phase, 7, 8);
      H1 <= spans(phase, 0, 4) || pixel < (early_h1 ? 6 : 8);
      ADCLK <= spans(phase, narrow_adclk ? 6 : 5, 9);
      XV1 <= !spans(pixel, 1, 4);
      XV2 <= !spans(pixel, late_xv2 ? 4 : 3, 6);
      HD <= !spans(clock, 0, short_hd ? 38 : 39);
      VD <= line != 0;
    end

  function spans(input integer count, first, last);
    spans = count >= first && count <= last;
  endfunction
endmodule
