// Sets an MB86S02 to mirrored QCIF, and from the next frame on hands over its bytes: Cb Y Cr Y.
`timescale 1ns / 1ps

module capture_core (
    input pclk,
    input vd,
    input avh,
    input [7:0] data,
    inout scl,
    inout sda,
    output refused,
    output reg valid,
    output reg [7:0] value
);
  localparam [7:0] MD1 = 8'h02, NO_MEDIAN = 8'h08, QCIF = 8'h04, MIRROR = 8'h01;

  wire configured;
  i2c_writer #(
      .DEVICE(7'h61),
      .REGISTER(MD1),
      .VALUE(NO_MEDIAN | QCIF | MIRROR)
  ) master (
      .clock(pclk),
      .scl(scl),
      .sda(sda),
      .done(configured),
      .refused(refused)
  );

  // A register counts from the next frame, so the picture in progress is let go by.
  reg vd_before, running;
  initial {vd_before, running, valid, value} = {1'b1, 10'b0};
  always @(posedge pclk) begin
    vd_before <= vd;
    if (configured && vd && !vd_before) running <= 1;
    valid <= running && avh;
    value <= data;
  end
endmodule
