// The PCI initiator: performs the jobs that came from Wishbone, without wait states, and parks.
module pci_bridge_pci_master
  import pci_bridge_pkg::*;
(
    input logic       clk_i,
    input logic       rst_ni,
    input logic       enable_i,
    input logic [7:0] latency_timer_i,

    input  logic         job_i,
    input  logic  [ 3:0] command_i,
    input  logic  [31:0] address_i,
    input  beat_t        beat_i,
    input  beat_t        next_beat_i,
    output logic         advance_o,
    output logic  [31:0] read_data_o,
    output logic         pause_o,
    output logic         fail_o,

    output logic         error_valid_o,
    output write_error_t error_o,
    output logic         master_abort_o,
    output logic         target_abort_o,
    output logic         data_sent_o,
    output logic         data_received_o,

    output logic        req_no,
    input  logic        gnt_ni,
    input  logic        frame_ni,
    output logic        frame_no,
    output logic        frame_oe_o,
    input  logic        irdy_ni,
    output logic        irdy_no,
    output logic        irdy_oe_o,
    input  logic        devsel_ni,
    input  logic        trdy_ni,
    input  logic        stop_ni,
    input  logic [31:0] ad_i,
    output logic [31:0] ad_o,
    output logic        ad_oe_o,
    output logic [ 3:0] cbe_no,
    output logic        cbe_oe_o
);
  // A subtractive decoder answers on the fourth clock after the address phase.
  localparam logic [2:0] DecodeClocks = 3'd4;

  typedef enum logic [1:0] {
    Idle,
    Address,
    Data,
    Turn  // IRDY# is driven high before it floats
  } state_e;

  state_e state_q, state_d;
  logic [7:0] latency_q;
  logic [2:0] decode_q;  // clocks left for DEVSEL#, this one included
  logic claimed_q;

  logic write, wanted, granted, start, timed_out, unclaimed, transfer, stopped, ending;
  logic absent_device, framing;

  assign write = command_i[0];
  assign wanted = job_i && enable_i;
  assign granted = !gnt_ni && frame_ni && irdy_ni;
  assign start = state_q == Idle && wanted && granted;
  assign timed_out = latency_q <= 8'd1 && gnt_ni;

  assign unclaimed = state_q == Data && !claimed_q && (decode_q == 0 || (decode_q == 1 && devsel_ni));
  assign transfer = state_q == Data && !unclaimed && !trdy_ni;
  assign stopped = state_q == Data && (unclaimed || !stop_ni);
  assign ending = frame_no && (transfer || stopped);

  assign master_abort_o = ending && unclaimed;
  assign target_abort_o = ending && !unclaimed && devsel_ni;
  assign data_sent_o = transfer && write;
  assign data_received_o = transfer && !write;

  // Probing an empty slot is not an error: it reads all ones.
  assign absent_device = master_abort_o && is_config(command_i);
  assign advance_o = transfer || absent_device;
  assign read_data_o = unclaimed ? '1 : ad_i;
  assign pause_o = ending;
  assign fail_o = target_abort_o || (master_abort_o && !absent_device);

  assign error_valid_o = fail_o && is_posted(command_i);
  assign error_o = '{
          byte_enables: cbe_no,
          command: command_i,
          expired: 1'b0,
          source: unclaimed,
          address: address_i,
          data: ad_o
      };

  // IRDY# is always asserted, so FRAME# may end only where a data phase begins.
  always_comb begin
    state_d = state_q;
    framing = 1'b0;
    unique case (state_q)
      Idle: begin
        framing = start;
        if (start) state_d = Address;
      end
      Address: begin
        framing = !beat_i.last && !timed_out;
        state_d = Data;
      end
      Data: begin
        framing = !frame_no && !stopped && !(transfer && (next_beat_i.last || timed_out));
        if (ending) state_d = Turn;
      end
      default: state_d = Idle;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      {req_no, frame_no, irdy_no} <= '1;
      {frame_oe_o, irdy_oe_o, ad_oe_o, cbe_oe_o} <= '0;
    end else begin
      state_q <= state_d;
      // REQ# is off from the last data phase until Idle, which covers the two clocks owed after STOP#.
      req_no <= !(framing || (state_q == Idle && wanted));
      frame_no <= !framing;
      irdy_no <= state_d != Data;
      frame_oe_o <= state_d inside {Address, Data};
      irdy_oe_o <= state_d inside {Data, Turn};
      ad_oe_o <= state_d == Data ? write : granted;
      cbe_oe_o <= state_d == Data || granted;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cbe_no, ad_o} <= '0;
    end else if (start) begin
      {cbe_no, ad_o} <= {command_i, address_i};
    end else if (state_q == Address) begin
      {cbe_no, ad_o} <= {~beat_i.byte_enables, beat_i.data};
    end else if (transfer && !frame_no) begin
      {cbe_no, ad_o} <= {~next_beat_i.byte_enables, next_beat_i.data};
    end
  end

  always_ff @(posedge clk_i) begin
    latency_q <= start ? latency_timer_i : latency_q - 8'(latency_q != 0);
    decode_q  <= state_q == Data ? decode_q - 3'(decode_q != 0) : DecodeClocks;
    claimed_q <= state_q == Data && (claimed_q || (!devsel_ni && !unclaimed));
  end
endmodule
