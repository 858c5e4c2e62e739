// Runs the timing generator and its ADC under the assertions, and writes their pins to sensor.vcd.
`timescale 1ns / 1ps

module sensor_bench;
  reg CLK = 0, RESET_N = 0;
  wire RG, SHP, SHD, H1, ADCLK, XV1, XV2, HD, VD;
  wire [9:0] D;

  sensor_timing timing (CLK, RESET_N, RG, SHP, SHD, H1, ADCLK, XV1, XV2, HD, VD);
  adc adc (ADCLK, D);
  sensor_assertions assertions (CLK, RESET_N, RG, SHP, SHD, H1, ADCLK, XV1, XV2, HD, VD, D);

  initial forever #5 CLK = !CLK;

  initial begin
    $dumpfile("sensor.vcd");
    $dumpvars(1, sensor_bench);
    #52 RESET_N = 1;
    // A second reset cuts short a pulse of RG, a line and a frame, which no rule may blame.
    #22710 RESET_N = 0;
    #300 RESET_N = 1;
    #22800 RESET_N = 0;
    #100 $finish(0);
  end
endmodule
