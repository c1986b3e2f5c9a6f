// Moves an initiator's pins for the rows of a feed (initiator-rows.ts packs them). A request is an address row
// and a row for each word. A word's row is taken when the word moves, so a retry or a disconnect needs no help
// from the testbench. The rows left over when a request fails are taken one a clock, with its outcome.
module pci_initiator
  import pci_vip_pkg::*;
#(
    parameter int SLOT = 0
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  pci_lines_t  lines_i,
    input  pci_link_t   link_i,  // '0, or the link of the target whose configuration space governs this initiator
    output pci_drive_t  drive_o,
    input  logic        valid_i,
    output logic        ready_o,
    input  logic [31:0] control_i,
    input  logic [31:0] data_i,
    output logic [31:0] status_o,
    output logic [31:0] rdata_o
);
  // verilator coverage_off

  typedef enum logic [1:0] {AddressRow, WordRow, HighAddressRow, RetryRow} row_e;
  typedef enum logic [2:0] {Idle, Arbitrate, Address, HighAddress, Data, Drain} state_e;
  typedef enum logic [2:0] {Ok, MasterAbort, TargetAbort, RetryLimit, Disconnected, Reset} outcome_e;

  typedef struct packed {
    logic [7:0] latency_timer;
    logic       has_timer, bad_parity, unlock, lock, back_to_back, resume, dual;
    logic [3:0] command;
  } header_t;

  typedef struct packed {
    logic       line_end, bad_parity, last;
    logic [3:0] waits, enables;
  } word_t;

  row_e row;
  header_t row_header, header, header_q;
  word_t word;
  assign row = row_e'(control_i[1:0]);
  assign row_header = control_i[2+:$bits(header_t)];
  assign word = control_i[2+:$bits(word_t)];

  // Reset cuts a request short but keeps the feed in step, so these start from known values.
  state_e state_q = Idle;
  logic [15:0] retry_limit_q = '1;
  logic [7:0] retry_interval_q = '0;

  state_e state;
  outcome_e outcome_q, outcome;
  logic [31:0] address_q, high_q, address;
  logic [15:0] retries_q, attempts_q;
  logic [8:0] pause_q, clocks_q;
  logic [3:0] waited_q, command;
  logic [1:0] wrote_q;
  logic resumed_q, mid_line_q, moved_q, claimed_q, stopped_q, hurry_q, timeout_q, aborting_q;
  logic turn_q, may_chain_q, parked_q, gave_up_q, lock_q, lock_owned_q, lock_drive_q;
  logic granted, idle, enabled, may_ask, chained, queued, write, irdy, final_phase, moves, completes;
  logic unclaimed, ends, expired, retried, lock_low;
  logic master_abort_q, target_abort_q, parity_detected_q, data_parity_q;
  logic parity_error, respond, par, par_oe, perr_n, perr_oe, unused_mismatch;

  // A fast back-to-back address goes out in the very clock in which its row appears.
  assign chained = state_q == Idle && may_chain_q && valid_i && row == AddressRow && row_header.back_to_back &&
      !row_header.lock;
  // REQ# stays on between two requests, so that an arbiter sees no gap in which to take GNT#.
  assign queued = state_q == Idle && turn_q && valid_i && row == AddressRow && !row_header.lock;
  assign state = chained ? Address : state_q;
  assign header = state_q == Idle ? row_header : header_q;
  assign write = header.command[0];
  assign irdy = state == Data && (hurry_q || waited_q >= word.waits);
  assign final_phase = irdy && (word.last || stopped_q || aborting_q || (timeout_q && word.line_end));
  assign lock_low = lock_q && !(state == Address && header.lock);

  always_comb begin
    address = chained ? data_i : address_q;
    command = header.command;
    if (!chained && resumed_q) begin
      if (command[3:1] == 3'b001) address[1:0] = pci_first_lane(word.enables);
      if (command == PciWriteInvalidate && mid_line_q) command = PciMemoryWrite;
    end
  end

  always_comb begin
    drive_o = '0;
    unique case (state)
      Address: {drive_o.cbe_n, drive_o.ad} = {header.dual ? PciDualAddress : command, address};
      HighAddress: {drive_o.cbe_n, drive_o.ad} = {command, high_q};
      // The word is inverted until IRDY#, to catch a target that takes it early.
      Data: {drive_o.cbe_n, drive_o.ad} = {~word.enables, irdy ? data_i : ~data_i};
      default: ;
    endcase
    if (rst_ni) begin
      drive_o.frame_oe = state inside {Address, HighAddress, Data};
      drive_o.frame_n = final_phase;
      drive_o.irdy_oe = state inside {HighAddress, Data} || turn_q;
      drive_o.irdy_n = !irdy;
      drive_o.cbe_oe = {4{drive_o.frame_oe || parked_q}};
      drive_o.ad_oe = {32{state == Data ? write : drive_o.frame_oe || parked_q}};
      {drive_o.lock_oe, drive_o.lock_n} = {lock_q || lock_drive_q, !lock_low};
      {drive_o.par, drive_o.par_oe, drive_o.perr_n, drive_o.perr_oe} = {par, par_oe, perr_n, perr_oe};
      drive_o.req = drive_o.frame_oe ? !(state == Data && stopped_q) : (state == Arbitrate || queued) && pause_q == '0;
      drive_o.gave_up = gave_up_q;
      drive_o.link[3:0] = {master_abort_q, target_abort_q, parity_detected_q, data_parity_q};
    end
  end

  assign granted = !lines_i.gnt_n[SLOT];
  assign idle = lines_i.frame_n && lines_i.irdy_n;
  assign enabled = !link_i.configures || link_i.bus_master;
  assign respond = !link_i.configures || link_i.parity_response;
  assign may_ask = enabled && (!header.lock || lock_q || lines_i.lock_n);
  assign moves = rst_ni && irdy && !lines_i.trdy_n;
  assign completes = irdy && !(lines_i.trdy_n && lines_i.stop_n);
  assign unclaimed = state == Data && !claimed_q && lines_i.devsel_n && clocks_q >= 9'd4 + 9'(header.dual);
  assign ends = final_phase && (completes || unclaimed);
  assign retried = !moved_q && !moves && !lines_i.stop_n && !lines_i.devsel_n;
  assign expired = !granted && (header.has_timer ? clocks_q + 9'd1 >= 9'(header.latency_timer) :
      link_i.configures && clocks_q + 9'd1 >= 9'(link_i.latency_timer));

  // What becomes of the request if its transaction ends now with words left. Ok means that it goes on.
  always_comb begin
    if (unclaimed) outcome = MasterAbort;
    else if (lines_i.devsel_n) outcome = TargetAbort;
    else if (retried) outcome = retry_limit_q != '1 && retries_q >= retry_limit_q ? RetryLimit : Ok;
    else outcome = header.resume ? Ok : Disconnected;
  end

  assign ready_o = state_q == Idle || state_q == Drain || moves;
  assign status_o = {13'b0, attempts_q, state_q == Drain ? outcome_q : Ok};
  assign rdata_o = lines_i.ad;

  always_ff @(posedge clk_i) begin
    {turn_q, may_chain_q, gave_up_q, master_abort_q, target_abort_q} <= '0;
    parked_q <= granted && idle;
    lock_drive_q <= lock_q;
    wrote_q <= {wrote_q[0], moves && write};
    parity_detected_q <= parity_error;
    data_parity_q <= respond && (parity_error || (wrote_q[1] && !lines_i.perr_n));
    if (pause_q != '0) pause_q <= pause_q - 9'd1;
    clocks_q <= state inside {Address, HighAddress, Data} && !ends ? clocks_q + 9'(!clocks_q[8]) : '0;

    if (state_q == Idle && valid_i) begin
      if (row == HighAddressRow) high_q <= data_i;
      if (row == RetryRow) {retry_interval_q, retry_limit_q} <= data_i[23:0];
      if (row == AddressRow) begin
        {header_q, address_q} <= {row_header, data_i};
        {retries_q, attempts_q, resumed_q, mid_line_q} <= '0;
        state_q <= Arbitrate;
      end
    end

    if (rst_ni) begin
      unique case (state)
        Idle, Arbitrate:
        if (state == Arbitrate || (valid_i && row == AddressRow)) begin
          if (!may_ask && pause_q < 9'd2) pause_q <= 9'd1;
          else if (pause_q == '0 && granted && idle) state_q <= Address;
        end
        Address, HighAddress: begin
          state_q <= state == Address && header.dual ? HighAddress : Data;
          if (state == Address) attempts_q <= chained ? 16'd1 : attempts_q + 16'(attempts_q != '1);
          if (header.lock) lock_q <= 1'b1;
          {waited_q, moved_q, claimed_q, stopped_q, hurry_q, aborting_q} <= '0;
          timeout_q <= expired;
        end
        Data: begin
          waited_q <= completes ? '0 : waited_q + 4'(!irdy);
          if (!lines_i.devsel_n) claimed_q <= 1'b1;
          if (!lines_i.stop_n) {stopped_q, hurry_q} <= {1'b1, irdy};
          if (unclaimed) {aborting_q, hurry_q} <= 2'b11;
          if (!irdy || completes) timeout_q <= timeout_q || expired;
          if (moves) begin
            address_q <= address_q + 32'd4;
            if (&address_q[31:2]) high_q <= high_q + 32'd1;
            {moved_q, resumed_q, mid_line_q, retries_q} <= {2'b11, !word.line_end, 16'd0};
            if (header.lock) lock_owned_q <= 1'b1;
          end
          if (ends) finish_transaction();
        end
        default: ;
      endcase
    end else begin
      // PCI gives devices five clocks after reset before the first access.
      pause_q <= 9'd5;
      {parked_q, lock_q, lock_owned_q, lock_drive_q, wrote_q, parity_detected_q, data_parity_q} <= '0;
      if (state_q inside {Address, HighAddress, Data} || (state_q == Arbitrate && attempts_q != '0)) begin
        {state_q, outcome_q} <= {Drain, Reset};
      end
    end
    if (state_q == Drain && valid_i && word.last) state_q <= Idle;
  end

  task automatic finish_transaction();
    automatic logic done = moves && word.last;
    automatic logic failed = !done && outcome != Ok;
    turn_q <= 1'b1;
    may_chain_q <= done && write && granted && enabled && lines_i.stop_n && !lock_q;
    state_q <= done ? Idle : failed ? Drain : Arbitrate;
    outcome_q <= unclaimed && header.command == PciSpecialCycle ? Ok : outcome;
    master_abort_q <= unclaimed && header.command != PciSpecialCycle;
    target_abort_q <= outcome == TargetAbort;
    gave_up_q <= outcome == RetryLimit;
    if (retried) retries_q <= retries_q + 16'(retries_q != '1);
    if (!lines_i.stop_n) pause_q <= 9'd2 + (done ? '0 : 9'(retry_interval_q));
    if (header.lock && (failed || (done && header.unlock) || !(lock_owned_q || moves))) begin
      {lock_q, lock_owned_q} <= '0;
    end
  endtask

  pci_vip_parity u_parity (
      .clk_i,
      .rst_ni,
      .word_i({lines_i.cbe_n, lines_i.ad}),
      .par_i(lines_i.par),
      .driving_i(drive_o.ad_oe[0]),
      .corrupt_i(state == Address ? header.bad_parity : irdy && word.bad_parity),
      .received_i(moves && !write),
      .reject_i(1'b0),
      .respond_i(respond),
      .mismatch_o(unused_mismatch),
      .error_o(parity_error),
      .par_o(par),
      .par_oe_o(par_oe),
      .perr_no(perr_n),
      .perr_oe_o(perr_oe)
  );

  logic unused;
  assign unused = ^{control_i, lines_i, link_i, header.back_to_back};

endmodule
