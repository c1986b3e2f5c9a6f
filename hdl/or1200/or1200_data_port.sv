// Serves a load or store from QMEM, the data cache, the store buffer or the bus. A request stays until
// it is answered. Accesses reach the bus in program order.
module or1200_data_port
  import or1200_pkg::*;
#(
    // 0 leaves the cache, or the store buffer, out.
    parameter int SETS               = 512,
    parameter int LINE_BYTES         = 16,
    parameter int STORE_BUFFER_DEPTH = 4
) (
    input logic       clk_i,
    input logic       rst_ni,
    input ram_clear_t clear_i,

    input  logic           request_i,
    input  logic           we_i,
    input  logic    [31:0] paddr_i,
    input  logic           cacheable_i,
    input  logic    [ 3:0] sel_i,
    input  logic    [31:0] wdata_i,
    output logic           answered_o,
    output logic           error_o,
    output logic    [31:0] rdata_o,
    output source_e        source_o,
    output logic           posted_o,
    output logic           idle_o,
    output logic           store_lost_o,

    input logic        in_qmem_i,
    input logic [31:0] qmem_word_i,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o,

    output logic        cyc_o,
    output logic        we_o,
    output logic [31:0] adr_o,
    output logic [ 3:0] sel_o,
    output logic [31:0] dat_o,
    output logic [ 2:0] cti_o,
    output logic [ 1:0] bte_o,
    input  logic [31:0] dat_i,
    input  logic        ack_i,
    input  logic        err_i,
    input  logic        rty_i
);

  logic present, locked, writable, busy, refilling, acked, failed, last;
  logic [31:0] cache_word;

  if (SETS != 0) begin : g_cache
    or1200_dcache #(
        .SETS(SETS),
        .LINE_BYTES(LINE_BYTES)
    ) u_dcache (
        .clk_i,
        .rst_ni,
        .clear_i,
        .paddr_i,
        .present_o(present),
        .locked_o(locked),
        .word_o(cache_word),
        .writable_o(writable),
        .access_i(request_i && answered_o && !error_o && !in_qmem_i),
        .cacheable_i,
        .we_i,
        .sel_i,
        .wdata_i,
        .fill_i(refilling && acked),
        .fill_last_i(last),
        .fill_addr_i(adr_o),
        .fill_word_i(dat_i),
        .spr_i,
        .spr_rdata_o
    );
  end else begin : g_no_cache
    logic unused;
    assign unused = ^{clear_i, spr_i, last};
    assign {present, locked, writable, cache_word, spr_rdata_o} = '0;
  end

  // Nothing hits during a refill, so whether an access hits never depends on the bus's timing.
  logic hit, served_here, buffer_full, buffer_empty, drain;
  logic [31:0] buffer_addr, buffer_data;
  logic [3:0] buffer_sel;
  assign hit = cacheable_i && present && !refilling;
  // Only a word that the bus has accepted before is posted: that keeps a store's bus error precise.
  assign posted_o = STORE_BUFFER_DEPTH != 0 && we_i && hit && writable;
  assign served_here = in_qmem_i || posted_o || (hit && !we_i);
  assign drain = !buffer_empty && !busy;

  if (STORE_BUFFER_DEPTH != 0) begin : g_store_buffer
    or1200_store_buffer #(
        .DEPTH(STORE_BUFFER_DEPTH)
    ) u_store_buffer (
        .clk_i,
        .rst_ni,
        .push_i(request_i && posted_o && !buffer_full),
        .addr_i(paddr_i),
        .sel_i,
        .data_i(wdata_i),
        .full_o(buffer_full),
        .pop_i(drain),
        .addr_o(buffer_addr),
        .sel_o(buffer_sel),
        .data_o(buffer_data),
        .empty_o(buffer_empty)
    );
  end else begin : g_no_store_buffer
    assign {buffer_full, buffer_addr, buffer_sel, buffer_data} = '0;
    assign buffer_empty = 1'b1;
  end

  // `waiting_q`: the bus is working for the present request, which its first beat answers.
  logic start, refill, waiting_q;
  assign idle_o = buffer_empty && !busy;
  assign start  = request_i && !served_here && idle_o;
  assign refill = start && !we_i && cacheable_i && !locked;

  or1200_wb_master #(
      .LINE_BYTES(LINE_BYTES)
  ) u_master (
      .start_i(start || drain),
      .burst_i(refill),
      .addr_i(drain ? buffer_addr : paddr_i),
      .busy_o(busy),
      .refilling_o(refilling),
      .acked_o(acked),
      .failed_o(failed),
      .last_o(last),
      .*
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      waiting_q <= 1'b0;
      we_o      <= 1'b0;
      sel_o     <= '0;
      dat_o     <= '0;
    end else if (start) begin
      waiting_q <= 1'b1;
      we_o      <= we_i;
      sel_o     <= refill ? 4'b1111 : sel_i;
      dat_o     <= we_i ? wdata_i : '0;
    end else if (drain) begin
      we_o  <= 1'b1;
      sel_o <= buffer_sel;
      dat_o <= buffer_data;
    end else if (acked || failed) begin
      waiting_q <= 1'b0;
    end
  end

  assign answered_o = waiting_q ? acked || failed : served_here && !(posted_o && buffer_full);
  assign error_o = waiting_q && failed;
  assign rdata_o = waiting_q ? dat_i : in_qmem_i ? qmem_word_i : cache_word;
  assign source_o = in_qmem_i ? FROM_QMEM : !cacheable_i ? FROM_BUS : present ? FROM_HIT : FROM_MISS;
  assign store_lost_o = failed && we_o && !waiting_q;

endmodule
