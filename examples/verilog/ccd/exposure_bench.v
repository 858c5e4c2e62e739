// The timing generator on a CCD, with a loop that sets the shutter from the mean of each field.
// The last of +fields=N fields goes to field.pgm. +swap crosses the wires of XV1 and XV3.
`timescale 1ns / 1ps

module exposure_bench;
  localparam WIDTH = 510, HEIGHT = 246, BLACK = 16, TARGET = 250;

  reg clock = 0, swap;
  initial forever #27 clock = !clock;

  reg [7:0] exposure = 200;
  wire [4:1] xv;
  wire xsg, xsub, h1, h2, rg, shp, shd, in_picture, field_over;
  wire [9:0] pixel;

  timing_generator generator (clock, exposure, xv, xsg, xsub, h1, h2, rg, shp, shd, in_picture,
                              field_over);

  camsim_ccd #(
      .OPTIONS("--set sensor=icx404 --set scene=patches --set lux=3000")
  ) ccd (
      .XV1(swap ? xv[3] : xv[1]), .XV2(xv[2]), .XV3(swap ? xv[1] : xv[3]), .XV4(xv[4]),
      .XSG(xsg), .XSUB(xsub), .H1(h1), .H2(h2), .RG(rg), .SHP(shp), .SHD(shd), .PIXEL(pixel)
  );

  reg [9:0] picture[0:WIDTH*HEIGHT-1];
  integer count;
  initial count = 0;

  always @(negedge shd)
    if (field_over) count <= 0;
    else if (in_picture) begin
      picture[count] <= pixel;
      count <= count + 1;
    end

  integer fields, field, mean, wanted, file, n;
  reg [7:0] exposed, exposing;

  initial begin
    if (!$value$plusargs("fields=%d", fields)) fields = 3;
    swap = $test$plusargs("swap");
    exposing = exposure;
    @(posedge field_over);  // Nothing has been read out yet.
    for (field = 1; field <= fields; field = field + 1) begin
      // A field is exposed while the one before it is read.
      exposed = exposing;
      exposing = exposure;
      @(posedge field_over);
      mean = 0;
      for (n = 0; n < WIDTH * HEIGHT; n = n + 1) mean = mean + {22'b0, picture[n]} - BLACK;
      mean = mean / (WIDTH * HEIGHT);
      $display("field %0d: %0d lines of exposure, mean %0d", field, exposed, mean);
      wanted = mean > 0 ? exposed * TARGET / mean : 254;
      exposure = wanted < 1 ? 1 : wanted > 254 ? 254 : wanted[7:0];
    end
    file = $fopen("field.pgm", "w");
    $fdisplay(file, "P2 %0d %0d 1023", WIDTH, HEIGHT);
    for (n = 0; n < WIDTH * HEIGHT; n = n + 1) $fdisplay(file, "%0d", picture[n]);
    $fclose(file);
    $finish(0);
  end
endmodule
