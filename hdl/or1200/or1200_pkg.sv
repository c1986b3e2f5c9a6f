// Types and constants that the core's modules share.
package or1200_pkg;

  localparam int PAGE_BITS = 13;
  localparam logic [31:0] NOP = 32'h1500_0000;

  // What the commit stage does with an instruction.
  typedef enum logic [3:0] {
    KIND_ALU,
    KIND_JUMP,
    KIND_LOAD,
    KIND_STORE,
    KIND_MUL,
    KIND_DIV,
    KIND_MAC,
    KIND_MFSPR,
    KIND_MTSPR,
    KIND_RFE,
    KIND_SYNC,
    KIND_SYS,
    KIND_TRAP,
    KIND_ILLEGAL
  } kind_e;

  typedef enum logic [3:0] {
    ALU_PASS_A,
    ALU_PASS_B,
    ALU_ADD,
    ALU_ADDC,
    ALU_SUB,
    ALU_AND,
    ALU_OR,
    ALU_XOR,
    ALU_SHIFT,
    ALU_EXTEND,
    ALU_CMOV,
    ALU_FF1,
    ALU_FL1
  } alu_op_e;

  typedef enum logic [1:0] {
    MAC_ADD,
    MAC_SUBTRACT,
    MAC_LOAD,
    MAC_READ_CLEAR
  } mac_op_e;

  // The value is log2 of the size in bytes.
  typedef enum logic [1:0] {
    SIZE_BYTE,
    SIZE_HALF,
    SIZE_WORD
  } size_e;

  typedef enum logic [1:0] {
    JUMP_ALWAYS,
    JUMP_IF_FLAG,
    JUMP_IF_NO_FLAG,
    JUMP_REGISTER
  } jump_e;

  // The value is the vector offset divided by 0x100.
  typedef enum logic [3:0] {
    EXC_NONE      = 4'h0,
    EXC_BUS       = 4'h2,
    EXC_DPF       = 4'h3,
    EXC_IPF       = 4'h4,
    EXC_TICK      = 4'h5,
    EXC_ALIGN     = 4'h6,
    EXC_ILLEGAL   = 4'h7,
    EXC_INTERRUPT = 4'h8,
    EXC_DTLB_MISS = 4'h9,
    EXC_ITLB_MISS = 4'hA,
    EXC_RANGE     = 4'hB,
    EXC_SYSCALL   = 4'hC,
    EXC_TRAP      = 4'hE
  } exception_e;

  typedef enum logic [1:0] {
    FROM_BUS,
    FROM_HIT,
    FROM_MISS,
    FROM_QMEM
  } source_e;

  typedef struct packed {
    logic ov;
    logic cy;
    logic f;
  } flags_t;

  // A decoded instruction, as it travels down the pipeline.
  typedef struct packed {
    kind_e      kind;
    alu_op_e    alu_op;
    mac_op_e    mac_op;
    size_e      size;
    logic       is_signed;
    logic       atomic;
    flags_t     writes_flags;
    logic       writes_rd;
    logic [4:0] rd;
  } control_t;

  typedef struct packed {
    exception_e exception;
    source_e    source;
  } fetch_status_t;

  // A register write that is on its way, for forwarding.
  typedef struct packed {
    logic        valid;
    logic [4:0]  rd;
    logic [31:0] value;
  } gpr_write_t;

  typedef struct packed {
    logic   sumra;
    logic   fo;
    logic   eph;
    logic   dsx;
    logic   ove;
    flags_t flags;
    logic   ce;
    logic   lee;
    logic   ime;
    logic   dme;
    logic   ice;
    logic   dce;
    logic   iee;
    logic   tee;
    logic   sm;
  } sr_t;

  // The result of an address translation.
  typedef struct packed {
    logic        miss;
    logic        fault;
    logic        inhibit;
    logic [31:0] paddr;
  } translation_t;

  // The SPR bus. Each unit answers `addr` at once, with 0 if the register is not its own.
  typedef struct packed {
    logic        we;
    logic [15:0] addr;
    logic [31:0] wdata;
  } spr_access_t;

  // After reset, `index` visits every word of every RAM.
  typedef struct packed {
    logic        active;
    logic [13:0] index;
  } ram_clear_t;

  // The `info` word of a retirement row.
  typedef struct packed {
    logic       in_slot;
    source_e    data_source;
    source_e    fetch_source;
    exception_e exception;
    logic       posted;
    logic [2:0] bytes;
    logic       store;
    logic       load;
    logic       writes_rd;
    logic [4:0] rd;
  } retire_info_t;

  localparam logic [15:0] SPR_VR = 16'h0000;
  localparam logic [15:0] SPR_UPR = 16'h0001;
  localparam logic [15:0] SPR_CPUCFGR = 16'h0002;
  localparam logic [15:0] SPR_DMMUCFGR = 16'h0003;
  localparam logic [15:0] SPR_IMMUCFGR = 16'h0004;
  localparam logic [15:0] SPR_DCCFGR = 16'h0005;
  localparam logic [15:0] SPR_ICCFGR = 16'h0006;
  localparam logic [15:0] SPR_NPC = 16'h0010;
  localparam logic [15:0] SPR_SR = 16'h0011;
  localparam logic [15:0] SPR_PPC = 16'h0012;
  localparam logic [15:0] SPR_EPCR = 16'h0020;
  localparam logic [15:0] SPR_EEAR = 16'h0030;
  localparam logic [15:0] SPR_ESR = 16'h0040;
  localparam logic [15:0] SPR_GPR0 = 16'h0400;
  localparam logic [15:0] SPR_DMMU_GROUP = 16'h0800;
  localparam logic [15:0] SPR_IMMU_GROUP = 16'h1000;
  localparam logic [15:0] SPR_DCCR = 16'h1800;
  localparam logic [15:0] SPR_DCBFR = 16'h1802;
  localparam logic [15:0] SPR_DCBIR = 16'h1803;
  localparam logic [15:0] SPR_ICCR = 16'h2000;
  localparam logic [15:0] SPR_ICBIR = 16'h2002;
  localparam logic [15:0] SPR_MACLO = 16'h2801;
  localparam logic [15:0] SPR_MACHI = 16'h2802;
  localparam logic [15:0] SPR_DMR1 = 16'h3010;
  localparam logic [15:0] SPR_DSR = 16'h3014;
  localparam logic [15:0] SPR_DRR = 16'h3015;
  localparam logic [15:0] SPR_PMR = 16'h4000;
  localparam logic [15:0] SPR_PICMR = 16'h4800;
  localparam logic [15:0] SPR_PICSR = 16'h4802;
  localparam logic [15:0] SPR_TTMR = 16'h5000;
  localparam logic [15:0] SPR_TTCR = 16'h5001;

  // `word` with the bytes that `sel` selects taken from `bytes`.
  function automatic logic [31:0] merge_bytes(logic [31:0] word, logic [31:0] bytes, logic [3:0] sel);
    logic [31:0] mask = {{8{sel[3]}}, {8{sel[2]}}, {8{sel[1]}}, {8{sel[0]}}};
    return (word & ~mask) | (bytes & mask);
  endfunction

endpackage
