// An ADC that is shown a ramp. After each clock its data hold for a while, are unknown, and settle.
`timescale 1ns / 1ps

module adc (
    input ADCLK,
    output reg [9:0] D
);
  // In ns after the clock. Each fault has a plusarg of its name.
  wire [7:0] holds = $test$plusargs("fast_adc") ? 3 : 8;
  wire [7:0] settles = $test$plusargs("slow_adc") ? 90 : 35;

  reg [9:0] ramp;
  initial {D, ramp} = 0;

  always @(posedge ADCLK) begin
    ramp <= ramp + 1;
    D <= #(holds) 10'bx;
    D <= #(settles) ramp;
  end
endmodule
