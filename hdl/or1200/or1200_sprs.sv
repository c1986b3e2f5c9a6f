// The supervision register and the registers that an exception saves.
module or1200_sprs
  import or1200_pkg::*;
#(
    // The bits of SR that can change: the enables of absent units cannot.
    parameter sr_t SR_WRITABLE = '1
) (
    input logic clk_i,
    input logic rst_ni,

    // The instruction in the commit stage.
    input logic   [31:0] pc_i,
    input logic          in_slot_i,
    input flags_t        flags_i,
    input logic          is_rfe_i,
    input logic          complete_i,

    input exception_e        exception_i,
    input logic              has_fault_address_i,
    input logic       [31:0] fault_address_i,

    input  spr_access_t        spr_i,
    output logic        [31:0] spr_rdata_o,

    output sr_t        sr_o,
    output logic [31:0] epcr_o,
    output logic [31:0] eear_o,
    output logic [31:0] esr_o,
    output logic [31:0] ppc_o
);

  localparam sr_t SR_FIXED = '{fo: 1'b1, default: '0};
  localparam sr_t SR_RESET = '{fo: 1'b1, sm: 1'b1, default: '0};
  localparam sr_t SR_CLEARED_ON_ENTRY = '{ime: 1'b1, dme: 1'b1, iee: 1'b1, tee: 1'b1, default: '0};

  sr_t sr_with_flags, sr_saved, sr_on_entry;

  always_comb begin
    sr_with_flags = sr_o;
    sr_with_flags.flags = flags_i;
    // The handler of a range exception sees the flags that caused it.
    sr_saved = exception_i == EXC_RANGE ? sr_with_flags : sr_o;
    sr_on_entry = sr_saved & ~SR_CLEARED_ON_ENTRY;
    sr_on_entry.sm = 1'b1;
    sr_on_entry.dsx = in_slot_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sr_o   <= SR_RESET;
      epcr_o <= '0;
      eear_o <= '0;
      esr_o  <= '0;
      ppc_o  <= '0;
    end else if (exception_i != EXC_NONE) begin
      sr_o   <= sr_on_entry;
      esr_o  <= 32'(sr_saved);
      epcr_o <= in_slot_i ? pc_i - 32'd4 : exception_i == EXC_SYSCALL ? pc_i + 32'd4 : pc_i;
      ppc_o  <= pc_i;
      if (has_fault_address_i) eear_o <= fault_address_i;
    end else begin
      if (complete_i) begin
        sr_o  <= is_rfe_i ? sr_t'(esr_o) & SR_WRITABLE | SR_FIXED : sr_with_flags;
        ppc_o <= pc_i;
      end
      if (spr_i.we) begin
        case (spr_i.addr)
          SPR_SR:   sr_o <= sr_t'(spr_i.wdata) & SR_WRITABLE | SR_FIXED;
          SPR_EPCR: epcr_o <= spr_i.wdata;
          SPR_EEAR: eear_o <= spr_i.wdata;
          SPR_ESR:  esr_o <= spr_i.wdata;
          default:  ;
        endcase
      end
    end
  end

  always_comb begin
    case (spr_i.addr)
      SPR_SR:   spr_rdata_o = 32'(sr_o);
      SPR_PPC:  spr_rdata_o = ppc_o;
      SPR_EPCR: spr_rdata_o = epcr_o;
      SPR_EEAR: spr_rdata_o = eear_o;
      SPR_ESR:  spr_rdata_o = esr_o;
      default:  spr_rdata_o = '0;
    endcase
  end

endmodule
