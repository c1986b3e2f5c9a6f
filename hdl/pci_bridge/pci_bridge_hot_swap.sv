// CompactPCI hot swap, programming interface 0: the handle switch, HS_CSR, ENUM# and LED#.
module pci_bridge_hot_swap
  import pci_bridge_pkg::*;
#(
    parameter int DEBOUNCE_CLOCKS = 2 ** 16
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,
    input  logic                    handle_i,  // asynchronous; high when locked
    output logic                    enum_o,
    output logic                    led_o
);
  localparam logic [11:0] Offset = 12'h080;
  localparam logic [31:0] CapabilityId = 32'h06;
  localparam logic [31:0] Insertion = 32'h80_0000;
  localparam logic [31:0] Extraction = 32'h40_0000;
  localparam logic [31:0] LedOn = 32'h08_0000;
  localparam logic [31:0] EnumMask = 32'h02_0000;

  typedef logic [$clog2(DEBOUNCE_CLOCKS+1)-1:0] count_t;

  logic handle, locked_q;
  logic announced_q;  // the handle position that software was last told of
  count_t differing_q;
  logic [31:0] control_q, pending_q;

  synchronizer u_handle (
      .clk_i,
      .rst_ni,
      .d_i(handle_i),
      .q_o(handle)
  );

  assign data_o = access_i.offset == Offset ? pending_q | control_q | CapabilityId : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      locked_q <= 1'b0;
      differing_q <= '0;
    end else if (handle == locked_q) begin
      differing_q <= '0;
    end else if (differing_q == count_t'(DEBOUNCE_CLOCKS - 1)) begin
      locked_q <= handle;
      differing_q <= '0;
    end else begin
      differing_q <= differing_q + 1'b1;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      control_q <= '0;
      pending_q <= '0;
      announced_q <= 1'b0;
      enum_o <= 1'b0;
    end else begin
      control_q <= updated(control_q, LedOn | EnumMask, access_i, Offset);
      if (pending_q == '0 && locked_q != announced_q) begin
        pending_q   <= locked_q ? Insertion : Extraction;
        announced_q <= locked_q;
      end else begin
        pending_q <= pending_q & ~ones_written(access_i, Offset);
      end
      enum_o <= pending_q != '0 && (control_q & EnumMask) == '0;
    end
  end

  assign led_o = !rst_ni || (control_q & LedOn) != '0;
endmodule
