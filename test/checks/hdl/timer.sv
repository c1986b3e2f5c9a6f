// A register block on Wishbone, with faults that +fault=<name> puts in.
module timer (
    input  logic        clk_i,
    input  logic        rst_i,
    input  logic        wb_cyc_i,
    input  logic        wb_stb_i,
    input  logic        wb_we_i,
    input  logic [31:0] wb_adr_i,
    input  logic [ 3:0] wb_sel_i,
    input  logic [31:0] wb_dat_i,
    output logic [31:0] wb_dat_o,
    output logic        wb_ack_o,
    input  logic        alarm_i,
    output logic        irq_o
);
  string fault = "";
  initial void'($value$plusargs("fault=%s", fault));

  logic [31:0] limit_q, count_q, lanes, written;
  logic [3:0] control_q, alarms_q;
  logic [2:0] index;
  logic pending_q, access, unused;

  assign unused = ^{wb_adr_i[31:5], wb_adr_i[1:0]};
  assign access = wb_cyc_i && wb_stb_i && !wb_ack_o;
  assign lanes = {
    {8{wb_sel_i[3]}}, {8{wb_sel_i[fault=="lane"?3 : 2]}}, {8{wb_sel_i[1]}}, {8{wb_sel_i[0]}}
  };
  assign written = wb_dat_i & lanes;
  assign irq_o = pending_q;

  always_comb begin
    index = wb_adr_i[4:2];
    if (wb_we_i && fault == "ghost" && index == 3'd5) index = 3'd1;
  end

  always_ff @(posedge clk_i) begin
    wb_ack_o <= access;
    count_q  <= count_q + 32'(control_q[0]);
    if (access && wb_we_i) begin
      if (index == 3'd0 && wb_sel_i[0]) control_q <= wb_dat_i[3:0];
      if (index == 3'd1 || (fault == "alias" && index == 3'd2)) limit_q <= limit_q & ~lanes | written;
      if (index == 3'd3 && written[0] && fault != "sticky") pending_q <= 1'b0;
    end
    if (access && !wb_we_i) begin
      case (index)
        3'd0: wb_dat_o <= {23'd0, fault == "reserved", 4'd0, control_q};
        3'd1: wb_dat_o <= fault == "stuck" ? limit_q & ~32'h20000 : limit_q;
        3'd2: wb_dat_o <= count_q;
        3'd3: wb_dat_o <= {16'h0107, 4'd0, alarms_q, 7'd0, pending_q};
        default: wb_dat_o <= 32'(fault == "hole");
      endcase
      if (index == 3'd3 && wb_sel_i[1] && fault != "unread") alarms_q <= '0;
    end
    if (alarm_i) begin
      pending_q <= 1'b1;
      alarms_q  <= alarms_q + 4'd1;
    end
    if (rst_i) begin
      wb_ack_o <= 1'b0;
      control_q <= 4'b0100;
      limit_q <= 32'hffff;
      count_q <= 32'(fault == "reset");
      pending_q <= 1'b0;
      alarms_q <= '0;
    end
  end

  raises_irq :
  assert property (@(posedge clk_i) disable iff (rst_i) alarm_i |=> irq_o);
  raises_irq_checked :
  cover property (@(posedge clk_i) !rst_i && alarm_i);

  one_alarm :
  assert property (@(posedge clk_i) disable iff (rst_i) alarm_i |=> !alarm_i);
  count_wraps :
  cover property (@(posedge clk_i) !rst_i && count_q == '1);
endmodule
