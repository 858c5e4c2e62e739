// The peer of camsim_mb86s02: plain counters with its timing, a first frame in CIF and the rest in
// QCIF. The data count up, and every byte on the bus is acknowledged.
`timescale 1ns / 1ps
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
module camsim_mb86s02 #(
    parameter OPTIONS = "",
    parameter UNUSED  = ""
) (
    output reg PCLK = 0,
    output reg VD = 1,
    output reg AVH = 0,
    output D0, D1, D2, D3, D4, D5, D6, D7,
    inout SCL,
    inout SDA
);
  reg [9:0] clock = 0;
  reg [8:0] line = 0;
  reg [7:0] data = 0;
  reg qcif = 0;

  assign {D7, D6, D5, D4, D3, D2, D1, D0} = data;
  assign SDA = 0;
  initial forever #111.111 PCLK = !PCLK;

  always @(negedge PCLK) begin
    data <= data + 1;
    clock <= clock == 999 ? 0 : clock + 1;
    if (clock == 999) line <= line == 299 ? 0 : line + 1;
    if (clock == 999 && line == 299) qcif <= 1;
    if (clock == 835) VD <= line < 9 || line >= 298;
    if (clock == 31) AVH <= line >= 10 && line < 298 && (!qcif || line[0]);
    if (clock == (qcif ? 383 : 735)) AVH <= 0;
  end

  function real get(input [63:0] name);
    get = 0;
  endfunction
endmodule
