// Grants the bus as the settings word says (arbiter.ts packs it).
module pci_arbiter
  import pci_vip_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [31:0] settings_i,
    input  pci_lines_t  lines_i,
    output logic [7:0]  gnt_no
);
  // verilator coverage_off

  typedef enum logic [1:0] {OnDemand, AfterFrame, OneClock, TwoClocks} removal_e;

  typedef struct packed {
    logic [7:0] deny;
    logic [3:0] delay;
    removal_e   removal;
    logic [2:0] park_slot;
    logic       park_on_slot, park_on_last, fixed;
  } settings_t;

  // An owner that leaves the bus idle for this long loses its turn.
  localparam logic [4:0] Patience = 5'd16;

  settings_t settings;
  logic [7:0] requests;
  logic [2:0] owner_q, first, winner;
  logic [3:0] delay_q;
  logic [4:0] idle_clocks_q;
  logic granted_q, started_q, frame_q, may_start_q;
  logic idle, starts, started, wanted, ready, expired, keep;

  assign settings = settings_i[$bits(settings_t)-1:0];
  assign requests = ~lines_i.req_n & ~settings.deny;
  assign idle = lines_i.frame_n && lines_i.irdy_n;
  assign starts = !lines_i.frame_n && !frame_q && may_start_q;
  assign started = started_q || starts;
  assign first = settings.fixed ? '0 : owner_q + 3'd1;
  assign gnt_no = ~(8'(granted_q && rst_ni) << owner_q);

  always_comb begin
    winner = settings.park_on_slot ? settings.park_slot : owner_q;
    for (int step = 7; step >= 0; step--) begin
      if (requests[first+3'(step)]) winner = first + 3'(step);
    end
    wanted = (requests != '0 || settings.park_on_slot || settings.park_on_last) && !settings.deny[winner];
    ready = wanted && (requests == '0 || delay_q >= settings.delay);
    unique case (settings.removal)
      OnDemand:   expired = 1'b0;
      AfterFrame: expired = starts;
      OneClock:   expired = idle;
      TwoClocks:  expired = idle_clocks_q != '0;
    endcase
    keep = (wanted && winner == owner_q) || (requests[owner_q] && !started && idle_clocks_q < Patience);
  end

  always_ff @(posedge clk_i) begin
    frame_q <= !lines_i.frame_n;
    may_start_q <= granted_q;
    started_q <= granted_q && started;
    if (!granted_q) idle_clocks_q <= '0;
    else if (idle && idle_clocks_q < Patience) idle_clocks_q <= idle_clocks_q + 5'd1;
    delay_q <= granted_q || requests == '0 ? '0 : delay_q + 4'(delay_q != '1);

    // A clock without any grant always separates two owners, as an idle bus needs.
    if (!rst_ni) begin
      granted_q <= 1'b0;
      owner_q   <= '0;
    end else if (granted_q) begin
      granted_q <= keep && !expired;
    end else if (ready && (settings.removal == OnDemand || idle)) begin
      granted_q <= 1'b1;
      owner_q   <= winner;
    end
  end

  logic unused;
  assign unused = ^{settings_i, lines_i};

endmodule
