// The register space. It is all in the PCI clock domain, because a PCI access cannot wait long.
// Each block reads as 0 outside its own offsets, so read data is the OR of them all.
module pci_bridge_registers
  import pci_bridge_pkg::*;
#(
    parameter bit HOST = 1,
    parameter bit PCI_WINDOW = 1,  // PCI image 0 maps the registers
    parameter logic [5:0] PCI_IMAGES = '1,
    parameter logic [5:0] WB_IMAGES = '1,
    parameter logic [31:0] PCI_MASKS[6] = '{default: '0},
    parameter logic [5:0] PCI_IO = '0,
    parameter int PCI_DECODE_BITS = 20,
    parameter int WB_DECODE_BITS = 20,
    parameter bit ADDRESS_TRANSLATION = 1,
    parameter logic [31:0] WB_CONFIG_BASE = '0,
    parameter bit PCI66 = 0,
    parameter bit HOT_SWAP = 0,
    parameter int DEBOUNCE_CLOCKS = 2 ** 16,
    parameter logic [31:0] ID = '0,
    parameter logic [31:0] CLASS_REVISION = '0,
    parameter logic [31:0] SUBSYSTEM = '0,
    parameter logic [15:0] LATENCY_NEEDS = '0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  register_access_t        access_i,
    output logic             [31:0] data_o,

    output enables_t           enables_o,
    output logic         [7:0] latency_timer_o,
    output image_t       [5:0] pci_images_o,
    output wb_settings_t       wb_settings_o,
    output logic               software_reset_o,

    input events_t      events_i,
    input logic         pci_error_valid_i,  // a write from PCI failed on Wishbone
    input write_error_t pci_error_i,
    input logic         wb_error_valid_i,   // a write from Wishbone failed on PCI
    input write_error_t wb_error_i,

    input  logic interrupt_i,
    output logic interrupt_o,
    input  logic handle_i,
    output logic enum_o,
    output logic led_o
);
  localparam logic [11:0] WbConfigBase = 12'h180;
  localparam logic [11:0] ConfigAddress = 12'h1E0;
  localparam logic [31:0] ConfigWritable = HOST ? 32'h00FF_FFFD : '0;
  localparam logic [31:0] Page = 32'hFFFF_F000;
  localparam logic [31:0] Translate = 32'(ADDRESS_TRANSLATION) << ControlTranslate;

  logic [31:0] pci_image_data[6], bar_data[6], wb_image_data[6];
  logic [31:0] header_data, pci_log_data, wb_log_data, interrupt_data, hot_swap_data;
  logic [31:0] config_address_q;
  logic [7:0] line_words;
  image_t [5:0] wb_images;
  logic pci_error_recorded, wb_error_recorded;

  assign wb_settings_o = '{
          line_words: line_words,
          config_address: config_address_q,
          images: wb_images
      };

  pci_bridge_header #(
      .HOST(HOST),
      .PCI66(PCI66),
      .HOT_SWAP(HOT_SWAP),
      .ID(ID),
      .CLASS_REVISION(CLASS_REVISION),
      .SUBSYSTEM(SUBSYSTEM),
      .LATENCY_NEEDS(LATENCY_NEEDS)
  ) u_header (
      .clk_i,
      .rst_ni,
      .access_i,
      .data_o(header_data),
      .events_i,
      .enables_o,
      .latency_timer_o,
      .line_words_o(line_words)
  );

  for (genvar n = 0; n < 6; n++) begin : g_pci_image
    localparam bit Window = n == 0 && PCI_WINDOW;
    localparam bit Present = PCI_IMAGES[n] && !Window;
    localparam logic [11:0] Bar = 12'('h010 + 'h4 * n);
    // PCI allows an I/O BAR 256 bytes at most, so a GUEST's may decode below 4 KB.
    localparam logic [31:0] Fine = !HOST && PCI_IO[n] ? PCI_MASKS[n] & 32'hF00 : '0;
    localparam logic [31:0] Decoded = ~(32'hFFFF_FFFF >> PCI_DECODE_BITS) | Fine;
    localparam image_t Writable = '{
        control: Translate | (32'd1 << ControlPrefetch),
        base: Decoded | 32'(HOST),
        mask: Decoded,
        translation: ADDRESS_TRANSLATION ? Decoded : '0
    };
    localparam image_t Initial = '{base: 32'(PCI_IO[n]), mask: PCI_MASKS[n] & Decoded, default: '0};
    localparam image_t WindowWritable = '{base: Page, default: '0};

    logic [31:0] size_mask;

    pci_bridge_image #(
        .OFFSET(12'('h100 + 'h10 * n)),
        .BASE_ALIAS(Bar),
        .WRITABLE(Present ? Writable : Window ? WindowWritable : '0),
        .RESET(Present ? Initial : '0)
    ) u_image (
        .clk_i,
        .rst_ni,
        .access_i,
        .data_o (pci_image_data[n]),
        .image_o(pci_images_o[n])
    );

    // Software sizes a BAR by the bits that do not stick.
    assign size_mask = Window ? Page : pci_images_o[n].mask;
    assign bar_data[n] = access_i.offset == Bar && size_mask[31] ?
        pci_images_o[n].base & (size_mask | 32'd1) : '0;
  end

  // Wishbone image 0 is the register window, which has no registers of its own.
  assign wb_images[0] = '0;
  assign wb_image_data[0] = access_i.offset == WbConfigBase ? WB_CONFIG_BASE & Page : '0;

  for (genvar n = 1; n < 6; n++) begin : g_wb_image
    localparam logic [31:0] Decoded = ~(32'hFFFF_FFFF >> WB_DECODE_BITS);
    localparam image_t Writable = '{
        control: Translate | (32'd1 << ControlPrefetch) | (32'd1 << ControlReadLine),
        base: Decoded | 32'd1,
        mask: Decoded,
        translation: ADDRESS_TRANSLATION ? Decoded : '0
    };

    pci_bridge_image #(
        .OFFSET  (12'('h174 + 'h10 * n)),
        .WRITABLE(WB_IMAGES[n] ? Writable : '0)
    ) u_image (
        .clk_i,
        .rst_ni,
        .access_i,
        .data_o (wb_image_data[n]),
        .image_o(wb_images[n])
    );
  end

  pci_bridge_error_log #(
      .OFFSET(12'h160)
  ) u_pci_log (
      .clk_i,
      .rst_ni,
      .access_i,
      .data_o(pci_log_data),
      .error_valid_i(pci_error_valid_i),
      .error_i(pci_error_i),
      .recorded_o(pci_error_recorded)
  );

  pci_bridge_error_log #(
      .OFFSET(12'h1D4)
  ) u_wb_log (
      .clk_i,
      .rst_ni,
      .access_i,
      .data_o(wb_log_data),
      .error_valid_i(wb_error_valid_i),
      .error_i(wb_error_i),
      .recorded_o(wb_error_recorded)
  );

  pci_bridge_interrupts #(
      .HOST(HOST)
  ) u_interrupts (
      .clk_i,
      .rst_ni,
      .access_i,
      .data_o(interrupt_data),
      .request_i(interrupt_i),
      .events_i({
        events_i.address_parity_error,
        events_i.master_parity_error,
        pci_error_recorded,
        wb_error_recorded
      }),
      .interrupt_o,
      .software_reset_o
  );

  if (HOT_SWAP) begin : g_hot_swap
    pci_bridge_hot_swap #(
        .DEBOUNCE_CLOCKS(DEBOUNCE_CLOCKS)
    ) u_hot_swap (
        .clk_i,
        .rst_ni,
        .access_i,
        .data_o(hot_swap_data),
        .handle_i,
        .enum_o,
        .led_o
    );
  end else begin : g_no_hot_swap
    logic unused_handle;
    assign unused_handle = handle_i;
    assign {hot_swap_data, enum_o, led_o} = '0;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) config_address_q <= '0;
    else config_address_q <= updated(config_address_q, ConfigWritable, access_i, ConfigAddress);
  end

  always_comb begin
    data_o = header_data | pci_log_data | wb_log_data | interrupt_data | hot_swap_data;
    data_o |= access_i.offset == ConfigAddress ? config_address_q : '0;
    for (int n = 0; n < 6; n++) data_o |= pci_image_data[n] | bar_data[n] | wb_image_data[n];
  end
endmodule
