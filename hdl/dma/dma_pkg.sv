package dma_pkg;

  // What the engine or a pass-through path wants of a master. It stays until it is answered,
  // or may be withdrawn before the master strobes it.
  typedef struct packed {
    logic        valid;
    logic        we;
    logic [31:0] adr;
    logic [31:0] dat;
  } access_t;

  typedef struct packed {
    logic ack;
    logic err;
    logic rty;
  } answer_t;

  // CHn_CSR bits 5:0.
  typedef struct packed {
    logic restart;
    logic handshake;
    logic increment_source;
    logic increment_destination;
    logic source_interface;
    logic destination_interface;
  } control_t;

  // The word that a channel moves next.
  typedef struct packed {
    logic        source_interface;
    logic        destination_interface;
    logic [31:2] source;
    logic [31:2] destination;
    logic        ends_chunk;
    logic        stopping;
  } word_t;

endpackage
