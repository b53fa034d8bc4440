// Runs an A80604 backlight: dims it, watches FAULT, and resets the chip a few times before giving up.
`timescale 1us / 1ns

module supervisor #(
    parameter TICKS_PER_MS = 20,
    parameter RESET_MS = 25,  // tEN(OFF) is 22 ms at most
    parameter START_MS = 30,  // FAULT says nothing of the strings until soft start has ended
    parameter RETRIES = 2
) (
    input wire clk,
    input wire rst,
    input wire [6:0] percent,
    input wire fault_n,
    output reg en,
    output reg pwm,
    output reg [1:0] retries,
    output wire gave_up
);
  localparam STARTING = 0, RUNNING = 1, RESETTING = 2, FAILED = 3;

  reg [1:0] state;
  reg [15:0] ticks;
  reg [6:0] phase;  // 100 ticks a period: 200 Hz
  reg [1:0] fault_sync;

  assign gave_up = state == FAILED;

  always @(posedge clk) begin
    fault_sync <= {fault_sync[0], !fault_n};
    phase <= phase == 99 ? 0 : phase + 1;
    ticks <= ticks + 1;
    en <= state == STARTING || state == RUNNING;
    pwm <= phase < percent;
    case (state)
      STARTING: if (ticks == START_MS * TICKS_PER_MS) state <= RUNNING;
      RUNNING:
      if (fault_sync[1]) begin
        ticks <= 0;
        state <= retries == RETRIES ? FAILED : RESETTING;
      end
      RESETTING:
      if (ticks == RESET_MS * TICKS_PER_MS) begin
        ticks <= 0;
        retries <= retries + 1;
        state <= STARTING;
      end
    endcase
    if (rst) {state, ticks, phase, fault_sync, retries, en, pwm} <= 0;
  end
endmodule
