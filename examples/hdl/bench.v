// The supervisor of ../cocotb runs the board. A string breaks, is mended, and the supervisor recovers.
`timescale 1ns / 1ns

module bench;
  localparam MS = 1_000_000;
  reg clk = 0, rst = 1;
  reg [3:0] broken = 0;
  wire en, pwm, fault_n, gave_up;
  wire [1:0] retries;
  wire [3:0] lit;

  always #25_000 clk = !clk;

  supervisor supervisor (.clk(clk), .rst(rst), .percent(7'd80), .fault_n(fault_n), .en(en), .pwm(pwm),
                         .retries(retries), .gave_up(gave_up));
  board board (.en(en === 1), .pwm(pwm === 1), .broken(broken), .fault_n(fault_n), .lit(lit));

  task show;
    $display("%0d ms: lit %b, FAULT %b, retries %0d", $time / MS, lit, fault_n, retries);
  endtask

  initial begin
    #(MS) rst = 0;
    #(36 * MS) show;
    broken = 4'b0010;
    @(negedge fault_n) #1000 show;
    broken = 0;
    #(60 * MS) @(posedge pwm) #(MS) show;
    $finish;
  end
endmodule
