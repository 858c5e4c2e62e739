// The capture core on an MB86S02. It writes the last of +frames=N frames (1 by default) to
// frame.y4m, which then equals the file from:
//
//   camsim capture mb86s02 --set scene=patches --set lux=100 --at 1ms:MD1=0x0D \
//     --from 1frame -o frame.y4m
//
// The light is dim because the first frame comes before the automatic exposure has settled.
`timescale 1ns / 1ps

module capture_bench;
  localparam WIDTH = 176, HEIGHT = 144, BYTES = 2 * WIDTH * HEIGHT;

  wire pclk, vd, avh, refused, valid;
  wire [7:0] data, value;
  tri1 scl, sda;

  camsim_mb86s02 #(
      .OPTIONS("--set scene=patches --set lux=100 --strict"),
      .UNUSED ("HD AVF XMM")
  ) camera (
      .PCLK(pclk), .VD(vd), .AVH(avh), .SCL(scl), .SDA(sda),
      .D0(data[0]), .D1(data[1]), .D2(data[2]), .D3(data[3]),
      .D4(data[4]), .D5(data[5]), .D6(data[6]), .D7(data[7])
  );

  capture_core core (pclk, vd, avh, data, scl, sda, refused, valid, value);

  reg [7:0] frame[0:BYTES-1];
  integer count, frames, file, n;

  always @(posedge pclk)
    if (valid) begin
      frame[count%BYTES] <= value;
      count <= count + 1;
    end

  initial begin
    count = 0;
    if (!$value$plusargs("frames=%d", frames)) frames = 1;
    wait (count == frames * BYTES || refused);
    if (refused) $fatal(1, "the sensor did not acknowledge");
    file = $fopen("frame.y4m", "wb");
    $fwrite(file, "YUV4MPEG2 W176 H144 F15:1 Ip A1:1 C422 XCOLORRANGE=LIMITED\nFRAME\n");
    for (n = 1; n < BYTES; n = n + 2) $fwrite(file, "%c", frame[n]);
    for (n = 0; n < BYTES; n = n + 4) $fwrite(file, "%c", frame[n]);
    for (n = 2; n < BYTES; n = n + 4) $fwrite(file, "%c", frame[n]);
    $fclose(file);
    $display("wrote frame.y4m at %0d ms, exposed for %0d us", $time / 1_000_000,
             $rtoi(1e6 * camera.get("exposure")));
    $finish(0);
  end
endmodule
