// Answers a fetch from QMEM, the instruction cache or the bus. The wanted word of a refill is passed on
// as it arrives, and the rest of the line follows in the background.
module or1200_fetch_port
  import or1200_pkg::*;
#(
    // 0 leaves the cache out.
    parameter int SETS       = 512,
    parameter int LINE_BYTES = 16
) (
    input logic       clk_i,
    input logic       rst_ni,
    input ram_clear_t clear_i,

    input  logic           request_i,
    input  logic    [31:0] paddr_i,
    input  logic           cacheable_i,
    input  logic           release_i,
    output logic           answered_o,
    output logic           error_o,
    output logic    [31:0] word_o,
    output source_e        source_o,
    output logic           idle_o,

    input logic        in_qmem_i,
    input logic [31:0] qmem_word_i,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o,

    output logic        cyc_o,
    output logic [31:0] adr_o,
    output logic [ 2:0] cti_o,
    output logic [ 1:0] bte_o,
    input  logic [31:0] dat_i,
    input  logic        ack_i,
    input  logic        err_i,
    input  logic        rty_i
);

  typedef enum logic [1:0] {
    LOOKING,  // in QMEM and the cache
    WAITING,  // for the first beat
    HOLDING   // its answer, until the pipeline takes it
  } state_e;

  state_e state_q;
  logic held_error_q;
  logic [31:0] held_word_q, cache_word;
  logic present, locked, busy, refilling, acked, failed, last;

  if (SETS != 0) begin : g_cache
    or1200_icache #(
        .SETS(SETS),
        .LINE_BYTES(LINE_BYTES)
    ) u_icache (
        .clk_i,
        .rst_ni,
        .clear_i,
        .paddr_i,
        .present_o(present),
        .locked_o(locked),
        .word_o(cache_word),
        .fill_i(refilling && acked),
        .fill_last_i(last),
        .fill_addr_i(adr_o),
        .fill_word_i(dat_i),
        .spr_i,
        .spr_rdata_o
    );
  end else begin : g_no_cache
    logic unused;
    assign unused = ^{clear_i, spr_i, refilling, last};
    assign {present, locked, cache_word, spr_rdata_o} = '0;
  end

  logic found, start;
  assign found = in_qmem_i || (cacheable_i && present);
  assign start = request_i && state_q == LOOKING && !found && !busy && !release_i;

  or1200_wb_master #(
      .LINE_BYTES(LINE_BYTES)
  ) u_master (
      .start_i(start),
      .burst_i(cacheable_i && !locked),
      .addr_i(paddr_i),
      .busy_o(busy),
      .refilling_o(refilling),
      .acked_o(acked),
      .failed_o(failed),
      .last_o(last),
      .*
  );

  logic arrives;
  assign arrives = state_q == WAITING && (acked || failed);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= LOOKING;
    else if (release_i) state_q <= LOOKING;
    else if (start) state_q <= WAITING;
    else if (arrives) state_q <= HOLDING;
  end

  always_ff @(posedge clk_i) begin
    if (arrives) begin
      held_word_q  <= dat_i;
      held_error_q <= failed;
    end
  end

  assign answered_o = state_q == LOOKING ? found : arrives || state_q == HOLDING;
  assign error_o = state_q == HOLDING ? held_error_q : arrives && failed;
  assign word_o = state_q == HOLDING ? held_word_q : state_q == WAITING ? dat_i : in_qmem_i ? qmem_word_i : cache_word;
  assign source_o = in_qmem_i ? FROM_QMEM : !cacheable_i ? FROM_BUS : state_q == LOOKING ? FROM_HIT : FROM_MISS;
  assign idle_o = !busy;

endmodule
