// The master of the SPR bus: l.mfspr and l.mtspr with their access rights, or the debugger while the
// core is halted. It also maps the program counter and the GPRs into SPR space.
module or1200_spr_port
  import or1200_pkg::*;
(
    input  logic        supervisor_i,
    input  logic        user_may_read_i,
    input  logic        selected_i,
    input  logic        write_i,
    input  logic [15:0] addr_i,
    input  logic [31:0] wdata_i,
    output logic [31:0] rdata_o,

    input  logic               halted_i,
    input  spr_access_t        debug_i,
    output spr_access_t        spr_o,
    input  logic        [31:0] spr_rdata_i,

    input  logic [31:0] npc_i,
    input  logic [31:0] gpr_i,
    output logic        writes_npc_o,
    output logic        writes_gpr_o
);

  logic privileged, is_mac, may_read, may_write;
  assign privileged = supervisor_i || halted_i;
  assign is_mac = addr_i == SPR_MACLO || addr_i == SPR_MACHI;
  assign may_read = privileged || is_mac ||
      (user_may_read_i && (addr_i == SPR_EPCR || addr_i == SPR_EEAR || addr_i == SPR_TTCR));
  assign may_write = privileged || is_mac || addr_i == SPR_DCBFR || addr_i == SPR_DCBIR || addr_i == SPR_ICBIR;

  // The bus rests at 0 between accesses, so that the units' decoders do not toggle with every ALU result.
  assign spr_o = halted_i ? debug_i : selected_i ? {write_i && may_write, addr_i, wdata_i} : '0;

  logic is_npc, is_gpr;
  assign is_npc = spr_o.addr == SPR_NPC;
  assign is_gpr = spr_o.addr[15:5] == SPR_GPR0[15:5];
  assign rdata_o = !may_read ? '0 : is_npc ? npc_i : is_gpr ? gpr_i : spr_rdata_i;
  assign writes_npc_o = spr_o.we && is_npc;
  assign writes_gpr_o = spr_o.we && is_gpr;

endmodule
