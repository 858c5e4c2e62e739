// The same few signals for every simulator: HD is low for 100 ns in each 400 ns.
// They exist to be dumped, so nothing reads them.
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off DECLFILENAME
`timescale 1ns / 10ps
module counter;
  reg [3:0] count = 0;
  wire HD = count[1:0] != 0;
  wire floating = count[3] ? 1'bz : 1'b0;
  reg unset;
  real analogue = 0.5;
  watcher inner (.HD(HD));

  always #100 count <= count + 1;

  initial begin
    $dumpfile("dump.vcd");
    $dumpvars;
    #1590 $finish;
  end
endmodule

module watcher (
    input HD
);
endmodule
