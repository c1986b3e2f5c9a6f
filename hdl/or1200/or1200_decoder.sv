// Turns an instruction word into control signals and an immediate.
module or1200_decoder
  import or1200_pkg::*;
#(
    parameter int HAS_MUL = 1,
    parameter int HAS_DIV = 1,
    parameter int HAS_MAC = 1
) (
    input  logic     [31:0] insn_i,
    input  logic     [31:0] pc_i,
    output control_t        control_o,
    output logic            reads_a_o,
    output logic            reads_b_o,
    output logic            uses_immediate_o,
    // For a relative jump, its target.
    output logic     [31:0] immediate_o,
    output jump_e           jump_o
);

  localparam kind_e MUL = HAS_MUL != 0 ? KIND_MUL : KIND_ILLEGAL;
  localparam kind_e DIV = HAS_DIV != 0 ? KIND_DIV : KIND_ILLEGAL;
  localparam kind_e MAC = HAS_MAC != 0 ? KIND_MAC : KIND_ILLEGAL;
  localparam logic [4:0] LINK_REGISTER = 5'd9;
  localparam flags_t F = 3'b001, CY = 3'b010, OV = 3'b100;
  // One bit for each value of insn[25:21] that names a comparison.
  localparam logic [31:0] COMPARISONS = 32'h0000_3C3F;

  // The operand columns of the table below: {writes rD, reads rA, reads rB, uses the immediate}.
  localparam logic [3:0] NONE = 4'b0000, D = 4'b1000, A = 4'b0100, B = 4'b0010, I = 4'b0001;

  logic [5:0] opcode;
  assign opcode = insn_i[31:26];

  kind_e kind;
  alu_op_e alu_op;
  mac_op_e mac_op;
  size_e size;
  logic is_signed;
  flags_t flags;
  logic [3:0] operands;

  always_comb begin
    kind      = KIND_ALU;
    alu_op    = ALU_PASS_A;
    mac_op    = MAC_ADD;
    size      = SIZE_WORD;
    is_signed = 1'b0;
    flags     = '0;
    operands  = NONE;

    case (opcode)
      6'h00, 6'h03, 6'h04: kind = KIND_JUMP;  // l.j, l.bnf, l.bf
      6'h01: {kind, operands} = {KIND_JUMP, D};  // l.jal
      6'h11: {kind, operands} = {KIND_JUMP, B};  // l.jr
      6'h12: {kind, operands} = {KIND_JUMP, D | B};  // l.jalr
      6'h02: {alu_op, operands} = {ALU_PASS_B, D | I};  // l.adrp
      6'h05: kind = insn_i[25:24] == 2'b01 ? KIND_ALU : KIND_ILLEGAL;  // l.nop
      6'h06:
      if (!insn_i[16]) {alu_op, operands} = {ALU_PASS_B, D | I};  // l.movhi
      else {kind, mac_op, operands} = {insn_i[15:0] == '0 ? MAC : KIND_ILLEGAL, MAC_READ_CLEAR, D};  // l.macrc
      6'h08:
      casez (insn_i[25:0])
        26'h000_????: kind = KIND_SYS;
        26'h100_????: kind = KIND_TRAP;
        26'h200_0000, 26'h280_0000, 26'h300_0000: kind = KIND_SYNC;  // l.msync, l.psync, l.csync
        default: kind = KIND_ILLEGAL;
      endcase
      6'h09: kind = KIND_RFE;
      6'h13: {kind, is_signed, flags, operands} = {MAC, 1'b1, OV, A | I};  // l.maci

      6'h1B, 6'h21, 6'h22: {kind, alu_op, operands} = {KIND_LOAD, ALU_ADD, D | A | I};  // l.lwa, l.lwz, l.lws
      6'h23, 6'h24, 6'h25, 6'h26: begin  // l.lbz, l.lbs, l.lhz, l.lhs
        {kind, alu_op, operands} = {KIND_LOAD, ALU_ADD, D | A | I};
        size = opcode <= 6'h24 ? SIZE_BYTE : SIZE_HALF;
        is_signed = !opcode[0];
      end
      6'h33: {kind, alu_op, flags, operands} = {KIND_STORE, ALU_ADD, F, A | B | I};  // l.swa
      6'h35: {kind, alu_op, operands} = {KIND_STORE, ALU_ADD, A | B | I};  // l.sw
      6'h36: {kind, alu_op, size, operands} = {KIND_STORE, ALU_ADD, SIZE_BYTE, A | B | I};  // l.sb
      6'h37: {kind, alu_op, size, operands} = {KIND_STORE, ALU_ADD, SIZE_HALF, A | B | I};  // l.sh

      6'h27: {alu_op, flags, operands} = {ALU_ADD, CY | OV, D | A | I};  // l.addi
      6'h28: {alu_op, flags, operands} = {ALU_ADDC, CY | OV, D | A | I};  // l.addic
      6'h29: {alu_op, operands} = {ALU_AND, D | A | I};  // l.andi
      6'h2A: {alu_op, operands} = {ALU_OR, D | A | I};  // l.ori
      6'h2B: {alu_op, operands} = {ALU_XOR, D | A | I};  // l.xori
      6'h2C: {kind, is_signed, flags, operands} = {MUL, 1'b1, OV, D | A | I};  // l.muli
      6'h2D: {kind, alu_op, operands} = {KIND_MFSPR, ALU_OR, D | A | I};
      6'h30: {kind, alu_op, operands} = {KIND_MTSPR, ALU_OR, A | B | I};
      6'h2E: {alu_op, operands} = {ALU_SHIFT, D | A | I};  // l.slli, l.srli, l.srai, l.rori
      6'h2F, 6'h39: begin  // l.sf*i, l.sf*
        kind = COMPARISONS[insn_i[25:21]] ? KIND_ALU : KIND_ILLEGAL;
        {alu_op, flags, operands} = {ALU_SUB, F, opcode == 6'h2F ? A | I : A | B};
      end

      6'h31: begin
        {kind, operands} = {MAC, A | B};
        case (insn_i[3:0])
          4'h1: {is_signed, flags} = {1'b1, OV};  // l.mac
          4'h2: {mac_op, is_signed, flags} = {MAC_SUBTRACT, 1'b1, OV};  // l.msb
          4'h3: flags = CY;  // l.macu
          4'h4: {mac_op, flags} = {MAC_SUBTRACT, CY};  // l.msbu
          default: kind = KIND_ILLEGAL;
        endcase
      end

      6'h38: begin
        operands = D | A | B;
        casez ({insn_i[9:6], insn_i[3:0]})
          8'b00??_0000: {alu_op, flags} = {ALU_ADD, CY | OV};
          8'b00??_0001: {alu_op, flags} = {ALU_ADDC, CY | OV};
          8'b00??_0010: {alu_op, flags} = {ALU_SUB, CY | OV};
          8'b00??_0011: alu_op = ALU_AND;
          8'b00??_0100: alu_op = ALU_OR;
          8'b00??_0101: alu_op = ALU_XOR;
          8'b00??_1000: alu_op = ALU_SHIFT;
          8'b00??_1110: alu_op = ALU_CMOV;
          8'b00??_1100: {alu_op, operands} = {ALU_EXTEND, D | A};
          8'b000?_1101: operands = D | A;  // l.extws, l.extwz
          8'b00??_1111: {alu_op, operands} = {ALU_FF1, D | A};
          8'b01??_1111: {alu_op, operands} = {ALU_FL1, D | A};
          8'b11??_0110: {kind, is_signed, flags} = {MUL, 1'b1, OV};  // l.mul
          8'b11??_1011: {kind, flags} = {MUL, CY};  // l.mulu
          8'b11??_1001: {kind, is_signed, flags} = {DIV, 1'b1, OV};  // l.div
          8'b11??_1010: {kind, flags} = {DIV, CY};  // l.divu
          8'b11??_0111: {kind, mac_op, is_signed, operands} = {MAC, MAC_LOAD, 1'b1, A | B};  // l.muld
          // The manual and GNU as disagree on the last bit of l.muldu.
          8'b11??_110?: {kind, mac_op, operands} = {MAC, MAC_LOAD, A | B};
          default: kind = KIND_ILLEGAL;
        endcase
      end

      default: kind = KIND_ILLEGAL;
    endcase
  end

  assign control_o = '{
          kind: kind,
          alu_op: alu_op,
          mac_op: mac_op,
          size: size,
          is_signed: is_signed,
          atomic: opcode == 6'h1B || opcode == 6'h33,
          writes_flags: flags,
          writes_rd: operands[3],
          rd: kind == KIND_JUMP ? LINK_REGISTER : insn_i[25:21]
      };
  assign {reads_a_o, reads_b_o, uses_immediate_o} = operands[2:0];
  assign jump_o = reads_b_o ? JUMP_REGISTER :
                  opcode == 6'h04 ? JUMP_IF_FLAG :
                  opcode == 6'h03 ? JUMP_IF_NO_FLAG : JUMP_ALWAYS;

  always_comb begin
    case (opcode)
      6'h00, 6'h01, 6'h03, 6'h04: immediate_o = pc_i + {{4{insn_i[25]}}, insn_i[25:0], 2'b00};
      6'h02: immediate_o = {pc_i[31:PAGE_BITS] + insn_i[18:0], {PAGE_BITS{1'b0}}};
      6'h06: immediate_o = {insn_i[15:0], 16'h0};
      6'h29, 6'h2A, 6'h2D: immediate_o = {16'h0, insn_i[15:0]};
      // Stores and l.mtspr split the immediate around rA and rB.
      6'h30, 6'h33, 6'h35, 6'h36, 6'h37: immediate_o = {{16{insn_i[25]}}, insn_i[25:21], insn_i[10:0]};
      default: immediate_o = {{16{insn_i[15]}}, insn_i[15:0]};
    endcase
  end

endmodule
