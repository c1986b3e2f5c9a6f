// A restoring divider that finds two quotient bits a clock. The operands stay put until `done_o`.
module or1200_divider (
    input logic clk_i,
    input logic rst_ni,

    input  logic        request_i,
    input  logic        is_signed_i,
    input  logic [31:0] dividend_i,
    input  logic [31:0] divisor_i,
    output logic        done_o,
    output logic [31:0] quotient_o,
    output logic        by_zero_o
);

  localparam logic [4:0] LAST_STEP = 5'd17;

  logic negative_dividend, negative_divisor;
  assign negative_dividend = is_signed_i && dividend_i[31];
  assign negative_divisor  = is_signed_i && divisor_i[31];

  // The remainder is in the upper half. The dividend leaves the lower half as the quotient enters it.
  logic [63:0] work_q;
  logic [31:0] divisor_q;
  logic [ 4:0] step_q;

  function automatic logic [63:0] divide_step(logic [63:0] work, logic [31:0] divisor);
    logic [32:0] difference = work[63:31] - 33'(divisor);
    return difference[32] ? {work[62:0], 1'b0} : {difference[31:0], work[30:0], 1'b1};
  endfunction

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) step_q <= '0;
    else step_q <= request_i && !done_o ? step_q + 5'd1 : '0;
  end

  always_ff @(posedge clk_i) begin
    if (step_q != '0) begin
      work_q <= divide_step(divide_step(work_q, divisor_q), divisor_q);
    end else begin
      work_q    <= {32'h0, negative_dividend ? -dividend_i : dividend_i};
      divisor_q <= negative_divisor ? -divisor_i : divisor_i;
    end
  end

  assign by_zero_o = divisor_i == '0;
  assign done_o = by_zero_o || step_q == LAST_STEP;
  assign quotient_o = by_zero_o ? dividend_i : negative_dividend != negative_divisor ? -work_q[31:0] : work_q[31:0];

endmodule
