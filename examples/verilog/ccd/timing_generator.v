// The least that drives an ICX404: field readout, with an electronic shutter. A pixel takes four
// clocks. There is no sync and no interlace, as no monitor is meant to show it.
`timescale 1ns / 1ps

module timing_generator (
    input clock,
    input [7:0] exposure,  // In lines, from 1 to 254.
    output reg [4:1] xv,
    output reg xsg,
    output reg xsub,
    output reg h1,
    output reg h2,
    output reg rg,
    output reg shp,
    output reg shd,
    output reg in_picture,  // As SHD falls, the sample is one of the 510 by 246.
    output reg field_over
);
  localparam LINES = 255, PIXELS = 570;
  localparam PAUSE = 16;  // The horizontal register rests while a line moves into it.
  localparam FIRST_PIXEL = PAUSE + 16 + 2;  // After the dummy bits and the optical black.
  localparam FIRST_LINE = 1 + 1 + 6;  // After the readout, the dummy line and the optical black.

  reg [1:0] phase;
  reg [9:0] pixel;
  reg [7:0] line;

  initial begin
    xv = 4'b1100;
    {xsg, xsub, h1} = 3'b111;
    {h2, rg, shp, shd, in_picture, field_over, phase, pixel} = 0;
    line = 1;
  end

  always @(posedge clock) begin
    phase <= phase + 1;
    case (phase)
      0: {rg, shd, h1, h2} <= 4'b1010;
      1: {rg, shp} <= 2'b01;
      2: {shp, h1, h2} <= pixel < PAUSE ? 3'b010 : 3'b001;
      3: begin
        shd <= 1;
        in_picture <= pixel >= FIRST_PIXEL && pixel < FIRST_PIXEL + 510 &&
                      line >= FIRST_LINE && line < FIRST_LINE + 246;
        field_over <= line == LINES - 1;
        pixel <= pixel == PIXELS - 1 ? 0 : pixel + 1;
        if (pixel == PIXELS - 1) line <= line == LINES - 1 ? 0 : line + 1;
        if (pixel < PAUSE) vertical;
      end
    endcase
  end

  // The pins are inverted: a 0 is a gate that holds charge.
  task vertical;
    if (line == 0)
      case (pixel)
        1: xv <= 4'b1000;  // V1 to V3 are one well, in which two rows mix.
        3: xsg <= 0;
        9: xsg <= 1;
        11: xv <= 4'b1100;
        default: ;
      endcase
    else
      case (pixel)
        1: xv <= 4'b1000;
        2: xv <= 4'b1001;
        3: xv <= 4'b0001;
        4: xv <= 4'b0011;
        5: xv <= 4'b0010;
        6: xv <= 4'b0110;
        7: xv <= 4'b0100;
        8: xv <= 4'b1100;
        9: xsub <= line > LINES - exposure;
        12: xsub <= 1;
        default: ;
      endcase
  endtask
endmodule
