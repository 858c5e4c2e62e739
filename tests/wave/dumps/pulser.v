// The design of pulser.vhdl: a counter, and two dividers whose signals have the same names.
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off DECLFILENAME
`timescale 1ns / 1ps
module pulser;
  reg clk = 0;
  reg [5:2] count = 0;
  real level = 0.0;
  divider fast (.clk(clk), .enable(count[2]));
  divider slow (.clk(clk), .enable(count[4]));

  always #5 clk <= !clk;
  always @(posedge clk) begin
    count <= count + 1;
    level <= level + 0.25;
  end

  initial begin
    $dumpfile("dump.vcd");
    $dumpvars;
    #202 $finish;
  end
endmodule

module divider (
    input clk,
    input enable
);
  reg q = 0;
  always @(posedge clk) if (enable) q <= !q;
endmodule
