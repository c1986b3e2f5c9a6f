// Checks the core's parameters, and shows them to software in the read-only configuration registers.
module or1200_configuration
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
    parameter int          HAS_MAC            = 1,
    parameter int          HAS_PIC            = 1,
    parameter int          HAS_TICK           = 1,
    parameter int          HAS_PM             = 1,
    parameter int          HAS_DEBUG          = 1,
    parameter int          PIC_INTS           = 20
) (
    input  logic [15:0] spr_addr_i,
    output logic [31:0] spr_rdata_o
);

  `define OR1200_CHECK_SIZE(NAME, LEAST, MOST) \
  if (NAME != 0 && (NAME < LEAST || NAME > MOST || (NAME & (NAME - 1)) != 0)) begin : g_bad_``NAME \
    $fatal(1, `"or1200: NAME is %0d, but must be 0 or a power of two from LEAST to MOST`", NAME); \
  end
  `OR1200_CHECK_SIZE(IC_SETS, 32, 1024)
  `OR1200_CHECK_SIZE(DC_SETS, 32, 1024)
  `OR1200_CHECK_SIZE(ITLB_SETS, 16, 128)
  `OR1200_CHECK_SIZE(DTLB_SETS, 16, 128)
  `OR1200_CHECK_SIZE(STORE_BUFFER_DEPTH, 2, 16)
  `OR1200_CHECK_SIZE(QMEM_BYTES, 1024, 65536)
  `undef OR1200_CHECK_SIZE

  if (IC_LINE_BYTES != 16 && IC_LINE_BYTES != 32) begin : g_bad_ic_line
    $fatal(1, "or1200: IC_LINE_BYTES is %0d, but must be 16 or 32", IC_LINE_BYTES);
  end
  if (DC_LINE_BYTES != 16 && DC_LINE_BYTES != 32) begin : g_bad_dc_line
    $fatal(1, "or1200: DC_LINE_BYTES is %0d, but must be 16 or 32", DC_LINE_BYTES);
  end
  if (QMEM_BYTES != 0 && (QMEM_BASE & 32'(QMEM_BYTES - 1)) != 0) begin : g_bad_qmem_base
    $fatal(1, "or1200: QMEM_BASE is 0x%0h, but must be a multiple of QMEM_BYTES", QMEM_BASE);
  end
  if (PIC_INTS < 2 || PIC_INTS > 32) begin : g_bad_pic_ints
    $fatal(1, "or1200: PIC_INTS is %0d, but must be from 2 to 32", PIC_INTS);
  end

  localparam logic [31:0] VERSION = 32'h1200_0008;
  localparam logic [31:0] UNITS_PRESENT = 32'({
    HAS_TICK != 0,
    HAS_PM != 0,
    HAS_PIC != 0,
    1'b0,  // performance counters
    HAS_DEBUG != 0,
    HAS_MAC != 0,
    ITLB_SETS != 0,
    DTLB_SETS != 0,
    IC_SETS != 0,
    DC_SETS != 0,
    1'b1  // this register
  });
  localparam logic [31:0] ORBIS32 = 32'h20;
  localparam logic [31:0] TLB_INVALIDATE = 32'h400;
  localparam logic [31:0] LONG_LINES = 32'h80, CONTROL_AND_INVALIDATE = 32'h600, FLUSH_AND_WRITE_BACK = 32'h6000;

  localparam logic [31:0] DMMU = TLB_INVALIDATE | $clog2(DTLB_SETS) << 2;
  localparam logic [31:0] IMMU = TLB_INVALIDATE | $clog2(ITLB_SETS) << 2;
  localparam logic [31:0] ICACHE = CONTROL_AND_INVALIDATE | $clog2(IC_SETS) << 3 | (IC_LINE_BYTES == 32 ? LONG_LINES : 0);
  localparam logic [31:0] DCACHE = CONTROL_AND_INVALIDATE | $clog2(DC_SETS) << 3 | (DC_LINE_BYTES == 32 ? LONG_LINES : 0);

  always_comb begin
    case (spr_addr_i)
      SPR_VR: spr_rdata_o = VERSION;
      SPR_UPR: spr_rdata_o = UNITS_PRESENT;
      SPR_CPUCFGR: spr_rdata_o = ORBIS32;
      SPR_DMMUCFGR: spr_rdata_o = DTLB_SETS != 0 ? DMMU : '0;
      SPR_IMMUCFGR: spr_rdata_o = ITLB_SETS != 0 ? IMMU : '0;
      SPR_DCCFGR: spr_rdata_o = DC_SETS != 0 ? DCACHE | FLUSH_AND_WRITE_BACK : '0;
      SPR_ICCFGR: spr_rdata_o = IC_SETS != 0 ? ICACHE : '0;
      default: spr_rdata_o = '0;
    endcase
  end

endmodule
