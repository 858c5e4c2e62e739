// Stands for your design: it shortens a CXD1261's shutter until the picture is no longer too bright.
module auto_shutter (
    input wire hd,
    input wire vd,
    input wire [7:0] video,  // One sample a line.
    output wire ed0,
    output wire ed1,
    output wire ed2
);
  localparam [7:0] TOO_BRIGHT = 8'd180;
  // A new speed takes some fields to reach the video, so only the last of each eight is judged.
  localparam [2:0] JUDGED_FIELD = 3'd7;

  reg [2:0] speed;  // From 1/60 s to 1/10000 s.
  reg [2:0] field;
  reg [7:0] peak;
  reg vd_before;
  initial {speed, field, peak, vd_before} = 0;

  assign {ed2, ed1, ed0} = ~speed;

  always @(posedge hd) begin
    vd_before <= vd;
    if (vd_before && !vd) begin
      if (field == JUDGED_FIELD && peak > TOO_BRIGHT && speed != 3'd7) speed <= speed + 3'd1;
      field <= field + 3'd1;
      peak <= 8'd0;
    end else if (video > peak) begin
      peak <= video;
    end
  end
endmodule
