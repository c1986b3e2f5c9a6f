// Types and encodings shared by the parts of the bridge. Inside it, byte enables are active high.
package pci_bridge_pkg;
  // PCI bus commands. Bit 0 is set in those that write.
  typedef enum logic [3:0] {
    InterruptAcknowledge = 4'b0000,
    IoRead               = 4'b0010,
    IoWrite              = 4'b0011,
    MemoryRead           = 4'b0110,
    MemoryWrite          = 4'b0111,
    ConfigRead           = 4'b1010,
    ConfigWrite          = 4'b1011,
    MemoryReadMultiple   = 4'b1100,
    DualAddress          = 4'b1101,
    MemoryReadLine       = 4'b1110,
    MemoryWriteInvalid   = 4'b1111
  } command_e;

  localparam logic [2:0] CtiIncrement = 3'b010;
  localparam logic [2:0] CtiEnd = 3'b111;

  // A number of words in one 4 KB page, which no burst leaves.
  typedef logic [10:0] words_t;

  typedef enum logic [1:0] {
    FetchWord,
    FetchLine,
    FetchAll
  } fetch_e;

  // An address image, as its four registers read.
  typedef struct packed {
    logic [31:0] translation;
    logic [31:0] mask;         // bit 31 also enables the image
    logic [31:0] base;         // bit 0 is set for I/O space
    logic [31:0] control;
  } image_t;

  localparam int ControlReadLine = 0;
  localparam int ControlPrefetch = 1;
  localparam int ControlTranslate = 2;

  // The registers that the Wishbone slave works from.
  typedef struct packed {
    logic [7:0]   line_words;      // 0 when nothing may be prefetched
    logic [31:0]  config_address;
    image_t [5:0] images;
  } wb_settings_t;

  // The first word of an access, as the bus that it arrived on decoded it.
  typedef struct packed {
    logic        burst;
    fetch_e      fetch;
    logic [3:0]  command;      // for the far bus
    logic [3:0]  key_command;  // with key_address, what a repeat must match
    logic [31:0] key_address;
    logic [31:0] address;      // translated
  } request_t;

  // A write FIFO entry. A packet is {command, address} and then {byte enables, data} for each word.
  // A delayed request is a packet of one such word, whose data is the length if it reads.
  typedef struct packed {
    logic [3:0]  tag;
    logic [31:0] word;
  } entry_t;

  // A read FIFO entry. A failed word is the last of its completion.
  typedef struct packed {
    logic        failed;
    logic [31:0] data;
  } completion_t;

  typedef struct packed {
    logic        last;
    logic [3:0]  byte_enables;
    logic [31:0] data;
  } beat_t;

  // A posted write that failed on the far bus.
  typedef struct packed {
    logic [3:0]  byte_enables;  // in that bus's polarity
    logic [3:0]  command;
    logic        expired;
    logic        source;
    logic [31:0] address;
    logic [31:0] data;
  } write_error_t;

  typedef struct packed {
    logic        write;
    logic [11:0] offset;
    logic [3:0]  byte_enables;
    logic [31:0] data;
  } register_access_t;

  // One-clock events for the Status and Interrupt Status registers.
  typedef struct packed {
    logic address_parity_error;
    logic data_parity_error;
    logic master_parity_error;
    logic signalled_system_error;
    logic received_master_abort;
    logic received_target_abort;
    logic signalled_target_abort;
  } events_t;

  // The implemented bits of the Command register.
  typedef struct packed {
    logic serr_enable;
    logic parity_response;
    logic bus_master;
    logic memory_space;
    logic io_space;
  } enables_t;

  function automatic logic is_posted(logic [3:0] command);
    return command[0] && command != ConfigWrite;
  endfunction

  function automatic logic is_config(logic [3:0] command);
    return command inside {ConfigRead, ConfigWrite};
  endfunction

  // The value of the register at an offset after an access, which may or may not write it.
  function automatic logic [31:0] updated(logic [31:0] value, logic [31:0] writable,
                                          register_access_t access, logic [11:0] offset);
    logic [3:0] bytes = access.write && access.offset == offset ? access.byte_enables : '0;
    logic [31:0] bits = writable & {{8{bytes[3]}}, {8{bytes[2]}}, {8{bytes[1]}}, {8{bytes[0]}}};
    return (value & ~bits) | (access.data & bits);
  endfunction

  // The bits that an access writes as 1 to the register at an offset.
  function automatic logic [31:0] ones_written(register_access_t access, logic [11:0] offset);
    return updated('0, '1, access, offset);
  endfunction

  // AD[1:0] of an I/O access.
  function automatic logic [1:0] lowest_byte(logic [3:0] enables);
    return enables[0] ? 2'd0 : enables[1] ? 2'd1 : enables[2] ? 2'd2 : {2{enables[3]}};
  endfunction
endpackage
