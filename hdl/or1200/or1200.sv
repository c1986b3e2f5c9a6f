// An OR1200-style OpenRISC 1000 core. docs/or1200.md describes its parameters, ports and behaviour.
module or1200
  import or1200_pkg::*;
#(
    parameter int          IC_SETS            = 512,
    parameter int          DC_SETS            = 512,
    parameter int          IC_LINE_BYTES      = 16,
    parameter int          DC_LINE_BYTES      = 16,
    parameter int          ITLB_SETS          = 64,
    parameter int          DTLB_SETS          = 64,
    parameter int          STORE_BUFFER_DEPTH = 4,
    parameter int          QMEM_BYTES         = 8192,
    parameter logic [31:0] QMEM_BASE          = 32'h0080_0000,
    parameter int          HAS_MUL            = 1,
    parameter int          HAS_DIV            = 1,
    parameter int          HAS_MAC            = 1,
    parameter int          HAS_PIC            = 1,
    parameter int          HAS_TICK           = 1,
    parameter int          HAS_PM             = 1,
    parameter int          HAS_DEBUG          = 1,
    parameter int          PIC_INTS           = 20,
    parameter logic [31:0] BOOT_ADDR          = 32'h100
) (
    input logic        clk_i,
    input logic        rst_ni,
    input logic [31:0] irq_i,

    output logic        iwb_cyc_o,
    output logic        iwb_stb_o,
    output logic [31:0] iwb_adr_o,
    output logic [ 2:0] iwb_cti_o,
    output logic [ 1:0] iwb_bte_o,
    input  logic [31:0] iwb_dat_i,
    input  logic        iwb_ack_i,
    input  logic        iwb_err_i,
    input  logic        iwb_rty_i,

    output logic        dwb_cyc_o,
    output logic        dwb_stb_o,
    output logic        dwb_we_o,
    output logic [31:0] dwb_adr_o,
    output logic [ 3:0] dwb_sel_o,
    output logic [31:0] dwb_dat_o,
    output logic [ 2:0] dwb_cti_o,
    output logic [ 1:0] dwb_bte_o,
    input  logic [31:0] dwb_dat_i,
    input  logic        dwb_ack_i,
    input  logic        dwb_err_i,
    input  logic        dwb_rty_i,
    output logic        store_lost_o,

    input  logic        dbg_stall_i,
    input  logic        dbg_stb_i,
    input  logic        dbg_we_i,
    input  logic [15:0] dbg_adr_i,
    input  logic [31:0] dbg_dat_i,
    output logic [31:0] dbg_dat_o,
    output logic        dbg_ack_o,
    output logic        dbg_bp_o,
    output logic        halted_o,

    input  logic       pm_cpustall_i,
    output logic [3:0] pm_clksd_o,
    output logic       pm_wakeup_o,
    output logic       pm_lvolt_o,
    output logic       pm_cpu_gate_o,
    output logic       pm_tt_gate_o,
    output logic       pm_ic_gate_o,
    output logic       pm_dc_gate_o,
    output logic       pm_immu_gate_o,
    output logic       pm_dmmu_gate_o,

    output logic        retire_valid_o,
    output logic [31:0] retire_pc_o,
    output logic [31:0] retire_insn_o,
    output logic [31:0] retire_info_o,
    output logic [31:0] retire_result_o,
    output logic [31:0] retire_sr_o,
    output logic [31:0] retire_addr_o,
    output logic [31:0] retire_data_o
);

  localparam sr_t SR_WRITABLE = '{
      ce: 1'b0,
      lee: 1'b0,
      ime: ITLB_SETS != 0,
      dme: DTLB_SETS != 0,
      ice: IC_SETS != 0,
      dce: DC_SETS != 0,
      default: '1
  };
  // Every depth is a power of two, so the highest bit of their union is the deepest.
  localparam int DEEPEST_RAM = 2 ** ($clog2((32 | IC_SETS | DC_SETS | ITLB_SETS | DTLB_SETS | QMEM_BYTES / 4) + 1) - 1);

  sr_t sr;
  ram_clear_t clear;
  spr_access_t spr, debug;
  logic [31:0] configuration_rdata, system_rdata, immu_rdata, dmmu_rdata, icache_rdata, dcache_rdata;

  logic [31:0] next_fetch_vaddr, next_data_vaddr;
  logic next_data_we;
  translation_t next_fetch_translation, next_data_translation;

  logic fetch_request, fetch_inhibit, fetch_release, fetch_answered, fetch_error, fetch_idle, fetch_in_qmem;
  logic [31:0] fetch_paddr, fetch_word, fetch_qmem_word;
  source_e fetch_source, data_source;

  logic data_request, data_we, data_inhibit, data_answered, data_error, data_posted, data_idle, data_in_qmem;
  logic [31:0] data_paddr, data_wdata, data_rdata, data_qmem_word;
  logic [3:0] data_sel;

  logic tick, interrupt_pending, halt, pipeline_halted, retires, jumps;
  retire_info_t info;

  assign iwb_stb_o = iwb_cyc_o;
  assign dwb_stb_o = dwb_cyc_o;
  assign halted_o = pipeline_halted && fetch_idle && data_idle;
  assign retire_sr_o = 32'(sr);

  or1200_pipeline #(
      .HAS_MUL(HAS_MUL),
      .HAS_DIV(HAS_DIV),
      .HAS_MAC(HAS_MAC),
      .SR_WRITABLE(SR_WRITABLE),
      .BOOT_ADDR(BOOT_ADDR)
  ) u_pipeline (
      .clear_i(clear),
      .sr_o(sr),
      .next_fetch_vaddr_o(next_fetch_vaddr),
      .next_fetch_translation_i(next_fetch_translation),
      .next_data_vaddr_o(next_data_vaddr),
      .next_data_we_o(next_data_we),
      .next_data_translation_i(next_data_translation),
      .fetch_request_o(fetch_request),
      .fetch_paddr_o(fetch_paddr),
      .fetch_inhibit_o(fetch_inhibit),
      .fetch_release_o(fetch_release),
      .fetch_answered_i(fetch_answered),
      .fetch_error_i(fetch_error),
      .fetch_word_i(fetch_word),
      .fetch_source_i(fetch_source),
      .data_request_o(data_request),
      .data_we_o(data_we),
      .data_paddr_o(data_paddr),
      .data_inhibit_o(data_inhibit),
      .data_sel_o(data_sel),
      .data_wdata_o(data_wdata),
      .data_answered_i(data_answered),
      .data_error_i(data_error),
      .data_rdata_i(data_rdata),
      .data_source_i(data_source),
      .data_posted_i(data_posted),
      .tick_i(tick),
      .halt_i(halt),
      .retires_o(retires),
      .jumps_o(jumps),
      .info_o(info),
      .debug_i(debug),
      .spr_o(spr),
      .spr_rdata_i(configuration_rdata | system_rdata | immu_rdata | dmmu_rdata | icache_rdata | dcache_rdata),
      .spr_value_o(dbg_dat_o),
      .buses_idle_i(fetch_idle && data_idle),
      .interrupt_i(interrupt_pending),
      .halted_o(pipeline_halted),
      .*
  );

  or1200_mmu #(
      .SETS(ITLB_SETS),
      .SPR_GROUP(SPR_IMMU_GROUP),
      .TRANSLATE_BITS(32'hFFFF_E0C2)
  ) u_immu (
      .clk_i,
      .clear_i(clear),
      .enable_i(sr.ime),
      .vaddr_i(next_fetch_vaddr),
      .permission_i({1'b0, !sr.sm}),  // SXE, UXE
      .translation_o(next_fetch_translation),
      .spr_i(spr),
      .spr_rdata_o(immu_rdata)
  );

  or1200_mmu #(
      .SETS(DTLB_SETS),
      .SPR_GROUP(SPR_DMMU_GROUP),
      .TRANSLATE_BITS(32'hFFFF_E3C2)
  ) u_dmmu (
      .clk_i,
      .clear_i(clear),
      .enable_i(sr.dme),
      .vaddr_i(next_data_vaddr),
      .permission_i({sr.sm, next_data_we}),  // URE, UWE, SRE, SWE
      .translation_o(next_data_translation),
      .spr_i(spr),
      .spr_rdata_o(dmmu_rdata)
  );

  or1200_fetch_port #(
      .SETS(IC_SETS),
      .LINE_BYTES(IC_LINE_BYTES)
  ) u_fetch_port (
      .clk_i,
      .rst_ni,
      .clear_i(clear),
      .cacheable_i(sr.ice && !fetch_inhibit),
      .request_i(fetch_request),
      .paddr_i(fetch_paddr),
      .release_i(fetch_release),
      .answered_o(fetch_answered),
      .error_o(fetch_error),
      .word_o(fetch_word),
      .source_o(fetch_source),
      .idle_o(fetch_idle),
      .in_qmem_i(fetch_in_qmem),
      .qmem_word_i(fetch_qmem_word),
      .spr_i(spr),
      .spr_rdata_o(icache_rdata),
      .cyc_o(iwb_cyc_o),
      .adr_o(iwb_adr_o),
      .cti_o(iwb_cti_o),
      .bte_o(iwb_bte_o),
      .dat_i(iwb_dat_i),
      .ack_i(iwb_ack_i),
      .err_i(iwb_err_i),
      .rty_i(iwb_rty_i)
  );

  or1200_data_port #(
      .SETS(DC_SETS),
      .LINE_BYTES(DC_LINE_BYTES),
      .STORE_BUFFER_DEPTH(STORE_BUFFER_DEPTH)
  ) u_data_port (
      .clk_i,
      .rst_ni,
      .clear_i(clear),
      .cacheable_i(sr.dce && !data_inhibit),
      .request_i(data_request),
      .we_i(data_we),
      .paddr_i(data_paddr),
      .sel_i(data_sel),
      .wdata_i(data_wdata),
      .answered_o(data_answered),
      .error_o(data_error),
      .rdata_o(data_rdata),
      .source_o(data_source),
      .posted_o(data_posted),
      .idle_o(data_idle),
      .in_qmem_i(data_in_qmem),
      .qmem_word_i(data_qmem_word),
      .store_lost_o,
      .spr_i(spr),
      .spr_rdata_o(dcache_rdata),
      .cyc_o(dwb_cyc_o),
      .we_o(dwb_we_o),
      .adr_o(dwb_adr_o),
      .sel_o(dwb_sel_o),
      .dat_o(dwb_dat_o),
      .cti_o(dwb_cti_o),
      .bte_o(dwb_bte_o),
      .dat_i(dwb_dat_i),
      .ack_i(dwb_ack_i),
      .err_i(dwb_err_i),
      .rty_i(dwb_rty_i)
  );

  if (QMEM_BYTES != 0) begin : g_qmem
    or1200_qmem #(
        .BYTES(QMEM_BYTES),
        .BASE (QMEM_BASE)
    ) u_qmem (
        .clk_i,
        .clear_i(clear),
        .fetch_paddr_i(fetch_paddr),
        .fetch_selected_o(fetch_in_qmem),
        .fetch_word_o(fetch_qmem_word),
        .data_paddr_i(data_paddr),
        .data_selected_o(data_in_qmem),
        .data_word_o(data_qmem_word),
        .store_i(data_request && data_we),
        .sel_i(data_sel),
        .wdata_i(data_wdata)
    );
  end else begin : g_no_qmem
    assign {fetch_in_qmem, fetch_qmem_word, data_in_qmem, data_qmem_word} = '0;
  end

  or1200_system #(
      .HAS_PIC(HAS_PIC),
      .HAS_TICK(HAS_TICK),
      .HAS_PM(HAS_PM),
      .HAS_DEBUG(HAS_DEBUG),
      .PIC_INTS(PIC_INTS)
  ) u_system (
      .sr_i(sr),
      .retires_i(retires),
      .jumps_i(jumps),
      .info_i(info),
      .tick_o(tick),
      .interrupt_o(interrupt_pending),
      .halt_o(halt),
      .at_rest_i(halted_o),
      .debug_o(debug),
      .spr_i(spr),
      .spr_rdata_o(system_rdata),
      .*
  );

  or1200_configuration #(
      .IC_SETS(IC_SETS),
      .DC_SETS(DC_SETS),
      .IC_LINE_BYTES(IC_LINE_BYTES),
      .DC_LINE_BYTES(DC_LINE_BYTES),
      .ITLB_SETS(ITLB_SETS),
      .DTLB_SETS(DTLB_SETS),
      .STORE_BUFFER_DEPTH(STORE_BUFFER_DEPTH),
      .QMEM_BYTES(QMEM_BYTES),
      .QMEM_BASE(QMEM_BASE),
      .HAS_MAC(HAS_MAC),
      .HAS_PIC(HAS_PIC),
      .HAS_TICK(HAS_TICK),
      .HAS_PM(HAS_PM),
      .HAS_DEBUG(HAS_DEBUG),
      .PIC_INTS(PIC_INTS)
  ) u_configuration (
      .spr_addr_i (spr.addr),
      .spr_rdata_o(configuration_rdata)
  );

  or1200_ram_clear #(
      .WORDS(DEEPEST_RAM)
  ) u_ram_clear (
      .clk_i,
      .rst_ni,
      .clear_o(clear)
  );

endmodule
