// The Wishbone slave. An access is decoded in one clock and answered from the next; the later
// beats of a serial burst take one clock each.
module pci_bridge_wb_slave
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1,
    parameter bit REGISTER_WINDOW = 1,
    parameter logic [31:0] CONFIG_BASE = 32'hF000_0000,
    parameter bit SIGNAL_RETRY = 1
) (
    input logic         clk_i,
    input logic         rst_ni,
    input image_t [5:0] images_i,
    input logic  [31:0] config_address_i,
    input logic         may_prefetch_i,

    input  logic        cyc_i,
    input  logic        stb_i,
    input  logic        we_i,
    input  logic [31:0] adr_i,
    input  logic [ 3:0] sel_i,
    input  logic [ 2:0] cti_i,
    input  logic [ 1:0] bte_i,
    input  logic        cab_i,
    output logic [31:0] dat_o,
    output logic        ack_o,
    output logic        rty_o,
    output logic        err_o,

    output logic        register_start_o,
    input  logic        register_idle_i,
    input  logic [31:0] register_data_i,

    output logic        start_o,
    output request_t    request_o,
    input  logic        accept_i,
    output logic        beat_o,
    input  logic        more_i,
    output logic        end_o,
    input  completion_t completion_i
);
  localparam logic [11:0] ConfigData = 12'h1E4;
  localparam logic [11:0] InterruptVector = 12'h1E8;

  typedef enum logic [2:0] {
    Decode,
    Transfer,
    Full,  // the write FIFO cut a burst short; RTY shows the master where
    Register,
    Retry,
    Error
  } state_e;

  state_e state_q, state_d;
  logic [31:2] expected_q;
  logic write_q, posted_q, serial_q;
  logic scattered_q;  // within a wrap burst that began unaligned

  logic strobe, incrementing, aligned, serial;
  logic [11:0] offset;
  logic in_window, config_cycle, vector_read, generated, register;
  logic hit, io, prefetch, read_line, io_burst, fetch_ahead, failed, continues;
  logic [31:0] translated, config_address;

  assign strobe = cyc_i && stb_i;
  assign incrementing = cti_i == CtiIncrement;
  assign aligned = bte_i == 2'b00 || (adr_i[5:2] & ~(4'b1110 << bte_i)) == '0;
  assign serial = cab_i || (incrementing && aligned && !scattered_q);

  assign offset = {adr_i[11:2], 2'b00};
  assign in_window = REGISTER_WINDOW && adr_i[31:12] == CONFIG_BASE[31:12];
  assign config_cycle = offset == ConfigData;
  assign vector_read = offset == InterruptVector && !we_i;
  assign generated = HOST && in_window && (config_cycle || vector_read);
  assign register = in_window && !generated;

  pci_bridge_decoder u_decoder (
      .images_i,
      .address_i  ({adr_i[31:2], 2'b00}),
      .memory_i   (!in_window),
      .io_i       (!in_window),
      .hit_o      (hit),
      .io_o       (io),
      .prefetch_o (prefetch),
      .read_line_o(read_line),
      .address_o  (translated)
  );

  assign io_burst = hit && io && serial;
  assign fetch_ahead = serial && may_prefetch_i && (prefetch || read_line);

  // Type 0 turns the device number into one IDSEL line; devices above 20 shift it out.
  assign config_address = config_address_i[0] ? config_address_i :
      {21'd1 << config_address_i[15:11], config_address_i[10:0]};

  always_comb begin
    request_o.key_address = {adr_i[31:2], 2'b00};
    request_o.key_command = {3'b000, we_i};
    request_o.burst = serial;
    request_o.fetch = FetchWord;
    request_o.address = translated;
    if (generated && config_cycle) begin
      request_o.command = we_i ? ConfigWrite : ConfigRead;
      request_o.address = config_address;
    end else if (generated) begin
      request_o.command = InterruptAcknowledge;
      request_o.address = adr_i;
    end else if (io) begin
      request_o.command = we_i ? IoWrite : IoRead;
      request_o.address[1:0] = lowest_byte(sel_i);
    end else if (we_i || !fetch_ahead) begin
      request_o.command = we_i ? MemoryWrite : MemoryRead;
    end else begin
      request_o.command = !read_line ? MemoryRead : prefetch ? MemoryReadMultiple : MemoryReadLine;
      request_o.fetch = prefetch && read_line ? FetchAll : FetchLine;
    end
  end

  assign start_o = state_q == Decode && strobe && (generated || (hit && !io_burst));
  assign register_start_o = state_q == Decode && strobe && register;

  assign beat_o = state_q == Transfer && strobe && we_i == write_q && adr_i[31:2] == expected_q;
  assign failed = !posted_q && completion_i.failed;
  assign continues = serial_q && (cab_i || incrementing) && expected_q[11:2] != '1;
  assign end_o = beat_o ? !(continues && more_i) : state_q == Transfer && (!cyc_i || stb_i);

  assign ack_o = (beat_o && !failed) || (state_q == Register && strobe && register_idle_i);
  assign err_o = (beat_o && failed) || (state_q == Error && strobe);
  assign rty_o = SIGNAL_RETRY && state_q inside {Retry, Full} && strobe;
  assign dat_o = state_q == Register ? register_data_i : completion_i.data;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Decode: begin
        if (start_o) state_d = accept_i ? Transfer : Retry;
        else if (register_start_o && register_idle_i) state_d = Register;
        else if (strobe && io_burst) state_d = Error;
      end
      Transfer: if (end_o) state_d = beat_o && continues && posted_q ? Full : Decode;
      Full: if (stb_i || !cyc_i) state_d = Decode;
      Register: if (register_idle_i || !strobe) state_d = Decode;
      default: state_d = Decode;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Decode;
      scattered_q <= 1'b0;
    end else begin
      state_q <= state_d;
      scattered_q <= ack_o ? incrementing && !serial_q : scattered_q && cyc_i && !rty_o && !err_o;
    end
  end

  always_ff @(posedge clk_i) begin
    if (state_q == Decode) begin
      expected_q <= adr_i[31:2];
      write_q <= we_i;
      posted_q <= is_posted(request_o.command);
      serial_q <= serial;
    end else if (beat_o) begin
      expected_q[11:2] <= expected_q[11:2] + 1'b1;
    end
  end
endmodule
