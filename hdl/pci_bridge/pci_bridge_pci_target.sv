// The PCI target: medium decode, no wait states, and every disconnect without data.
module pci_bridge_pci_target
  import pci_bridge_pkg::*;
(
    input logic           clk_i,
    input logic           rst_ni,
    input image_t [  5:0] images_i,
    input logic           registers_visible_i,
    input logic   [31:12] window_base_i,
    input logic           memory_space_i,
    input logic           io_space_i,
    input logic           may_prefetch_i,

    input  logic        own_frame_i,  // FRAME# is the bridge's own
    input  logic        frame_ni,
    input  logic        irdy_ni,
    input  logic        idsel_i,
    input  logic [31:0] ad_i,
    input  logic [ 3:0] cbe_ni,
    output logic        devsel_no,
    output logic        trdy_no,
    output logic        stop_no,
    output logic        control_oe_o,
    output logic [31:0] ad_o,
    output logic        ad_oe_o,

    output logic address_phase_o,  // these two mark the clocks whose parity is checked
    output logic data_received_o,
    output logic target_abort_o,

    output logic                    register_busy_o,
    output register_access_t        register_o,
    input  logic             [31:0] register_data_i,

    output logic        start_o,
    output request_t    request_o,
    input  logic        accept_i,
    output logic        beat_o,
    input  logic        more_i,
    output logic        end_o,
    input  completion_t completion_i,
    input  completion_t next_completion_i
);
  // The low bits are the levels of DEVSEL#, TRDY# and STOP#, so that those come from flip-flops.
  typedef enum logic [3:0] {
    Idle   = 4'b0_111,
    Decode = 4'b1_111,
    Data   = 4'b0_001,
    Stop   = 4'b0_010,
    Claim  = 4'b0_011,  // a target abort must follow a clock of DEVSEL#
    Abort  = 4'b0_110
  } state_e;

  state_e state_q, state_d;
  logic frame_was_idle_q, idsel_q;
  logic register_q;  // this transaction is with the registers
  logic [31:0] address_q, translated;
  logic [3:0] command_q;

  logic new_address, write, memory, io, linear, configuration, register;
  logic hit, prefetch, unused_io, unused_read_line, illegal, transfer, continues;

  assign {devsel_no, trdy_no, stop_no} = state_q[2:0];

  assign new_address = !frame_ni && frame_was_idle_q && !own_frame_i;
  assign write = command_q[0];
  assign io = command_q inside {IoRead, IoWrite};
  assign memory = command_q inside {
    MemoryRead, MemoryReadLine, MemoryReadMultiple, MemoryWrite, MemoryWriteInvalid
  };
  assign linear = memory && address_q[1:0] == 2'b00;

  assign configuration = is_config(command_q) && idsel_q && {address_q[10:8], address_q[1:0]} == '0;
  assign register = registers_visible_i &&
      (configuration || (memory && memory_space_i && address_q[31:12] == window_base_i));

  pci_bridge_decoder u_decoder (
      .images_i,
      .address_i  (address_q),
      .memory_i   (memory && memory_space_i),
      .io_i       (io && io_space_i),
      .hit_o      (hit),
      .io_o       (unused_io),
      .prefetch_o (prefetch),
      .read_line_o(unused_read_line),
      .address_o  (translated)
  );

  assign illegal = io && cbe_ni != '1 && lowest_byte(~cbe_ni) != address_q[1:0];

  assign start_o = state_q == Decode && !register && hit && !illegal;
  assign request_o = '{
          key_address: address_q,
          key_command: command_q,
          command: command_q,
          address: translated,
          burst: linear && !frame_ni,
          fetch: !(linear && may_prefetch_i) ? FetchWord :
              command_q == MemoryReadMultiple ? FetchAll :
              command_q == MemoryReadLine || prefetch ? FetchLine : FetchWord
      };

  assign transfer = state_q == Data && !irdy_ni;
  assign continues = !register_q && linear && more_i && address_q[11:2] != '1;
  assign beat_o = transfer && !register_q;
  assign end_o = (beat_o && state_d != Data) || state_q == Claim;

  assign register_busy_o = register && state_q inside {Decode, Data};
  assign register_o = '{
          write: transfer && register_q && write,
          offset: {configuration ? 4'h0 : address_q[11:8], address_q[7:2], 2'b00},
          byte_enables: ~cbe_ni,
          data: ad_i
      };

  assign address_phase_o = new_address || (state_q == Decode && command_q == DualAddress);
  assign data_received_o = transfer && write;
  assign target_abort_o = state_q == Abort;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Idle: if (new_address) state_d = Decode;
      Decode: begin
        if (register) state_d = Data;
        else if (!hit) state_d = Idle;
        else if (illegal) state_d = Claim;
        else if (!accept_i) state_d = Stop;
        else state_d = !write && completion_i.failed ? Claim : Data;
      end
      Data: begin
        if (transfer) begin
          if (frame_ni) state_d = Idle;
          else if (!continues) state_d = Stop;
          else if (!write && next_completion_i.failed) state_d = Abort;
        end
      end
      Claim: state_d = Abort;
      default: if (frame_ni) state_d = Idle;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      frame_was_idle_q <= 1'b1;
      control_oe_o <= 1'b0;
      ad_oe_o <= 1'b0;
    end else begin
      state_q <= state_d;
      frame_was_idle_q <= frame_ni;
      // The control signals are driven high for a clock before they float.
      control_oe_o <= state_d[2:0] != '1 || state_q[2:0] != '1;
      ad_oe_o <= state_d[2:0] != '1 && !write;
    end
  end

  always_ff @(posedge clk_i) begin
    if (new_address) begin
      address_q <= ad_i;
      command_q <= cbe_ni;
      idsel_q <= idsel_i;
    end else if (state_q == Decode) begin
      register_q <= register;
      ad_o <= register ? register_data_i : accept_i ? completion_i.data : '0;
    end else if (transfer && continues) begin
      address_q[11:2] <= address_q[11:2] + 1'b1;
      ad_o <= next_completion_i.data;
    end
  end
endmodule
