package crossbar_pkg;

  typedef struct packed {
    logic        stb;
    logic        we;
    logic [31:0] adr;
    logic [3:0]  sel;
    logic [2:0]  cti;
    logic [1:0]  bte;
    logic [31:0] dat;
  } request_t;

  typedef struct packed {
    logic        ack;
    logic        err;
    logic        rty;
    logic [31:0] dat;
  } answer_t;

  // The bits of a priority that count, for each value of a slave's field of PRIORITY_SELECT.
  localparam logic [3:0][1:0] LevelMasks = {2'b01, 2'b11, 2'b01, 2'b00};

endpackage
