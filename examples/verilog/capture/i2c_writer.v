// An I2C master that writes one register after reset. A bit takes four steps of 16 clocks.
`timescale 1ns / 1ps

module i2c_writer #(
    parameter [6:0] DEVICE = 0,
    parameter [7:0] REGISTER = 0,
    parameter [7:0] VALUE = 0
) (
    input clock,
    inout scl,
    inout sda,
    output reg done,
    output reg refused
);
  // Start, three bytes with room for their acknowledgements, and stop.
  localparam [28:0] BITS = {1'b0, DEVICE, 2'b01, REGISTER, 1'b1, VALUE, 1'b1, 1'b0};
  localparam [4:0] LAST = 28;

  reg [3:0] divider;
  reg [1:0] step;
  reg [4:0] sent;
  reg scl_high, sda_high;

  initial begin
    {done, refused, divider, step, sent} = 0;
    {scl_high, sda_high} = 2'b11;
  end

  assign scl = scl_high ? 1'bz : 1'b0;
  assign sda = sda_high ? 1'bz : 1'b0;

  always @(posedge clock)
    if (!done) begin
      divider <= divider + 1;
      if (&divider) begin
        step <= step + 1;
        case (step)
          0: sda_high <= BITS[LAST-sent];
          1: scl_high <= 1;
          2: if (sent != 0 && sent % 9 == 0 && sda) refused <= 1;
          3:
          if (sent == LAST) {sda_high, done} <= 2'b11;
          else {scl_high, sent} <= {1'b0, sent + 5'd1};
        endcase
      end
    end
endmodule
