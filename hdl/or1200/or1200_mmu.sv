// A memory management unit: a direct-mapped TLB that software reloads, with page protection.
module or1200_mmu
  import or1200_pkg::*;
#(
    // 0 leaves the unit out.
    parameter int          SETS           = 64,
    parameter logic [15:0] SPR_GROUP      = SPR_DMMU_GROUP,
    // The bits of a translate register that are kept.
    parameter logic [31:0] TRANSLATE_BITS = '1
) (
    input logic       clk_i,
    input ram_clear_t clear_i,

    input  logic                enable_i,
    input  logic         [31:0] vaddr_i,
    // Which of a translate register's bits 9:6 must be set to allow this access.
    input  logic         [ 1:0] permission_i,
    output translation_t        translation_o,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o
);

  translation_t untranslated;
  assign untranslated = '{miss: 1'b0, fault: 1'b0, inhibit: vaddr_i[31], paddr: vaddr_i};

  if (SETS != 0) begin : g_tlb
    localparam int SET_BITS = $clog2(SETS);
    localparam logic [15:0] INVALIDATE = SPR_GROUP + 16'h002;
    localparam logic [15:0] MATCH = SPR_GROUP + 16'h200;
    localparam logic [15:0] TRANSLATE = SPR_GROUP + 16'h280;
    localparam logic [31:0] MATCH_BITS = 32'hFFFF_E001;
    localparam int VALID = 0, CACHE_INHIBIT = 1, FIRST_PERMISSION = 6;

    logic [31:0] match_q[SETS], translate_q[SETS];

    logic [31:0] match, translate;
    assign match = match_q[vaddr_i[PAGE_BITS+:SET_BITS]];
    assign translate = translate_q[vaddr_i[PAGE_BITS+:SET_BITS]];
    assign translation_o = !enable_i ? untranslated : '{
            miss: match != (vaddr_i & MATCH_BITS | 32'd1 << VALID),
            fault: !translate[FIRST_PERMISSION+32'(permission_i)],
            inhibit: translate[CACHE_INHIBIT],
            paddr: {translate[31:PAGE_BITS], vaddr_i[PAGE_BITS-1:0]}
        };

    logic is_match, is_translate, is_invalidate;
    logic [SET_BITS-1:0] spr_set;
    assign is_match = spr_i.addr[15:SET_BITS] == MATCH[15:SET_BITS];
    assign is_translate = spr_i.addr[15:SET_BITS] == TRANSLATE[15:SET_BITS];
    assign is_invalidate = spr_i.addr == INVALIDATE;
    assign spr_set = is_invalidate ? spr_i.wdata[PAGE_BITS+:SET_BITS] : spr_i.addr[SET_BITS-1:0];
    assign spr_rdata_o = is_match ? match_q[spr_set] : is_translate ? translate_q[spr_set] : '0;

    always_ff @(posedge clk_i) begin
      if (clear_i.active) begin
        match_q[SET_BITS'(clear_i.index)]     <= '0;
        translate_q[SET_BITS'(clear_i.index)] <= '0;
      end else if (spr_i.we) begin
        if (is_match) match_q[spr_set] <= spr_i.wdata & MATCH_BITS;
        if (is_translate) translate_q[spr_set] <= spr_i.wdata & TRANSLATE_BITS;
        if (is_invalidate) match_q[spr_set][VALID] <= 1'b0;
      end
    end
  end else begin : g_no_tlb
    logic unused;
    assign unused = ^{clk_i, clear_i, enable_i, permission_i, spr_i, SPR_GROUP, TRANSLATE_BITS};
    assign translation_o = untranslated;
    assign spr_rdata_o = '0;
  end

endmodule
