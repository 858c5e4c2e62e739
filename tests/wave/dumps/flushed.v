// A dump of several blocks with a pause in it. Before its end it waits for standard input.
`timescale 1ns / 1ns
module flushed;
  reg clk = 0;
  reg [11:0] count = 0;
  real level = 0.5;
  // verilator lint_off UNUSEDSIGNAL
  event wrapped;
  integer standard_input = 32'h8000_0000;
  // verilator lint_on UNUSEDSIGNAL

  always #5 clk <= !clk;
  always @(posedge clk) begin
    count <= count + 1;
    level <= level / 3;
    if (count[2:0] == 7) ->wrapped;
  end

  initial begin
    $dumpfile("dump.vcd");
    $dumpvars(0, clk, count, level, wrapped);
    #102 $dumpflush;
    #100 $dumpoff;
    #100 $dumpon;
    #100 $dumpflush;
    #100 $display("waiting");
    $fflush;
    if ($fgetc(standard_input) >= 0) $display("going on");
    #100 $finish;
  end
endmodule
