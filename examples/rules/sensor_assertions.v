// The rules of sensor.rules.yaml, under the same names, as assertions in plain Verilog.
`timescale 1ns / 1ps

module sensor_assertions (
    input CLK, RESET_N, RG, SHP, SHD, H1, ADCLK, XV1, XV2, HD, VD,
    input [9:0] D
);
  task automatic violation(input [8*16:1] rule);
    $display("%0s is violated at %0d ns", rule, $time);
  endtask

  // When each edge last came. The assignments do not block, so a check that is woken by an edge
  // still sees the one before.
  time released, rg_rose, rg_fell, hd_fell, vd_fell, overlap_began, adclk_rose, adclk_fell;
  wire overlap = !XV1 && !XV2;
  always @(posedge RESET_N) released <= $time;
  always @(posedge RG) rg_rose <= $time;
  always @(negedge RG) rg_fell <= $time;
  always @(negedge HD) hd_fell <= $time;
  always @(negedge VD) vd_fell <= $time;
  always @(posedge overlap) overlap_began <= $time;
  always @(posedge ADCLK) adclk_rose <= $time;
  always @(negedge ADCLK) adclk_fell <= $time;

  // Holds a value, measured from `start` until now, to its limits, unless a reset came between.
  localparam time ANY = ~64'd0;
  task automatic limit(input [8*16:1] rule, input time start, value, min, max);
    if (RESET_N && start >= released && (value < min || value > max)) violation(rule);
  endtask

  // A pixel.
  always @(posedge RG) limit("pixel", rg_rose, $time - rg_rose, 98, 102);
  always @(negedge RG) limit("reset-gate", rg_rose, $time - rg_rose, 11, ANY);
  always @(posedge SHP or negedge SHP) if (RESET_N && RG) violation("quiet-reset");

  // A reset ends the wait for SHP, but does not excuse one that is too long already.
  initial forever begin
    @(negedge RG) if (RESET_N) begin
      @(posedge SHP or negedge RESET_N);
      if (RESET_N && $time - rg_fell < 5 || $time - rg_fell > 15) violation("sample");
    end
  end

  reg [8*3:1] due;  // Whose turn it is. After a reset, any may begin.
  task automatic turn(input [8*3:1] pin, next);
    begin
      if (RESET_N && due != "any" && due != pin) violation("sequence");
      due = next;
    end
  endtask
  initial forever @(posedge RESET_N) due = "any";
  initial forever @(posedge RG) turn("RG", "SHP");
  initial forever @(posedge SHP) turn("SHP", "SHD");
  initial forever @(posedge SHD) turn("SHD", "RG");

  // A line. A count is the difference between two readings of a counter that runs freely.
  time clocks, pixels, lines, clocks_at_hd, pixels_at_hd, lines_at_vd;
  initial {clocks, pixels, lines} = 0;
  always @(posedge CLK) clocks <= clocks + 1;
  always @(posedge ADCLK) pixels <= pixels + 1;
  always @(negedge HD) {lines, clocks_at_hd, pixels_at_hd} <= {lines + 64'd1, clocks, pixels};
  always @(negedge VD) lines_at_vd <= lines;

  always @(negedge HD) limit("line", hd_fell, pixels - pixels_at_hd, 32, 32);
  always @(posedge HD) limit("hd", hd_fell, clocks - clocks_at_hd, 40, 40);
  always @(negedge overlap) limit("overlap", overlap_began, $time - overlap_began, 200, ANY);
  always @(posedge H1 or negedge H1) if (RESET_N && (!XV1 || !XV2)) violation("h-at-rest");
  always @(negedge VD) limit("frame", vd_fell, lines - lines_at_vd, 6, 6);

  // The ADC. Data that are unknown at the clock have had no time to set up.
  time d_changed;
  initial forever @(D) d_changed = $time;
  always @(posedge ADCLK)
    limit("adc-clock", adclk_rose, 100 * (adclk_fell - adclk_rose) / ($time - adclk_rose), 45, 55);
  always @(posedge ADCLK) limit("data-setup", $time, ^D === 1'bx ? 0 : $time - d_changed, 15, ANY);
  initial forever @(D) limit("data-hold", adclk_rose, $time - adclk_rose, 5, ANY);
endmodule
