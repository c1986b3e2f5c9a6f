// Moves a target's pins. It takes one plan from its feed for each transaction that it claims (target-rows.ts
// packs them), and answers at once when there is none. Its data and its configuration space, with the masks
// that say which bits can be written, are in simulator memories that the testbench fills (config-space.ts).
module pci_target
  import pci_vip_pkg::*;
  import tsuvm_memory_pkg::*;
#(
    parameter int SLOT   = 1,
    parameter int MEMORY = 0  // the first of three memory ids
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  pci_lines_t  lines_i,
    input  pci_link_t   link_i,  // '0, or the link of the initiator that reports to this status register
    output pci_drive_t  drive_o,
    input  logic        valid_i,
    output logic        ready_o,
    input  logic [31:0] control_i,
    input  logic [31:0] waits_i
);
  // verilator coverage_off

  // Word addresses. The top two bits choose one of the three memories, and memory space starts at 0.
  localparam logic [31:0] IoSpace = 32'h4000_0000, Type1Space = 32'h8000_0000, Config = 32'h8100_0000;
  localparam logic [31:0] Writable = 32'd64, Clearable = 32'd128, AfterReset = 32'd192;
  localparam logic [31:0] Options = Config + 32'd256, Speed = Config + 32'd257, Vector = Config + 32'd258;
  localparam logic [31:0] Pokes = Config + 32'd259;  // counts the testbench's writes to configuration space
  localparam logic [31:0] Command = Config + 32'd1, Timer = Config + 32'd3, Bars = Config + 32'd4;
  localparam logic [31:0] Rom = Config + 32'd12, Interrupts = Config + 32'd16, Message = Config + 32'd17;

  typedef enum logic [1:0] {Complete, WithData, WithoutData, Abort} ending_e;
  typedef enum logic [1:0] {NoFault, BadParity, Perr, Serr} fault_e;

  typedef struct packed {
    logic [7:0] fault_at;
    fault_e     fault;
    logic [7:0] end_at;
    ending_e    ending;
    logic [4:0] initial_waits;
    logic [2:0] decode;  // clocks to DEVSEL#; 0 for the target's own speed, 7 for never
  } plan_t;

  typedef struct packed {
    logic type1, interrupt_ack, subtractive;
  } options_t;

  typedef struct packed {
    logic        hit, by_default, single;
    logic [31:0] word;  // where the next word is in the memory
    logic [31:0] last;  // and the last word of the resource
  } decoded_t;

  typedef struct packed {
    decoded_t    at;
    plan_t       plan;
    logic [31:0] waits, data;
    logic [15:0] phase;
    logic [5:0]  wait_clocks;
    logic [2:0]  decode_clocks;
    logic [1:0]  lane;
    logic        active, planned, write, io, locked_out, lockable;
    logic        devsel, trdy, stop, driving, ad_oe, pop;
  } access_t;

  access_t access_q = '0;  // so that no plan is taken before the first reset
  logic [31:0] low_address_q, pokes_q;
  logic [15:0] command_q;
  logic [7:0] latency_timer_q;
  logic [3:0] irq_q;
  logic frame_q, idle_q, dual_q, special_q, checks_q, lock_at_address_q, locked_q, serr_q, was_reset_q;
  logic starts, moves, faulty, mismatch, parity_error, par, par_oe, perr_n, perr_oe;

  function automatic logic [31:0] load(logic [31:0] word);
    return tsuvm_memory_read(MEMORY + 32'(word[31:30]), 32'(word[29:0]));
  endfunction

  function automatic void store(logic [31:0] word, logic [31:0] data, logic [3:0] enables);
    tsuvm_memory_write(MEMORY + 32'(word[31:30]), 32'(word[29:0]), data, 32'(enables));
  endfunction

  function automatic void write_word(logic [31:0] word, logic [31:0] data, logic [3:0] enables);
    logic [31:0] writable, kept;
    if (word < Config) begin
      store(word, data, enables);
    end else begin
      writable = load(word + Writable);
      kept = load(word) & ~writable & ~(data & load(word + Clearable));
      store(word, kept | (data & writable), enables);
    end
  endfunction

  function automatic decoded_t decode(logic [3:0] command, logic [63:0] address, options_t options);
    decoded_t at = '{word: 32'(address[31:2]), last: '1, default: '0};
    logic [31:0] register, bar, mask, high;
    logic io = command inside {PciIoRead, PciIoWrite};
    logic upper_half = 1'b0;
    if (command == PciInterruptAck) begin
      at = '{hit: options.interrupt_ack, word: Vector, last: Vector, default: '0};
    end else if (command inside {PciConfigRead, PciConfigWrite}) begin
      at.hit = address[1:0] == 2'b00 ? lines_i.idsel[SLOT] && address[10:8] == '0 :
          address[1:0] == 2'b01 && options.type1;
      at.word = address[0] ? Type1Space + 32'(address[23:2]) : Config + 32'(address[7:2]);
      at.last = at.word | 32'd63;
    end else if (io || command inside {PciMemoryRead, PciMemoryWrite, PciReadMultiple, PciReadLine,
                                       PciWriteInvalidate}) begin
      if (io) at.word += IoSpace;
      at.single = !io && address[1:0] != 2'b00;
      at.last = at.word | 32'h3fff_ffff;
      // The six BARs, then the expansion ROM's.
      for (int index = 0; index < 7; index++) begin
        register = index == 6 ? Rom : Bars + 32'(index);
        mask = load(register + Writable) & ~32'd1;
        {bar, high} = '0;
        if (mask != '0) bar = load(register);
        if (bar[2:0] == 3'b100) high = load(register + 32'd1);
        if (!upper_half && mask != '0 && (index == 6 ? !io && bar[0] : bar[0] == io) &&
            {high, bar & mask} == {address[63:32], address[31:0] & mask}) begin
          at.hit  = 1'b1;
          at.last = at.word | (~mask >> 2);
        end
        upper_half = !upper_half && bar[2:0] == 3'b100;
      end
      at.by_default = !at.hit && options.subtractive;
      at.hit = (at.hit || at.by_default) && (load(Command) & (io ? 32'd1 : 32'd2)) != '0;
    end
    return at;
  endfunction

  function automatic access_t claim();
    access_t  access = '0;
    options_t options = options_t'(load(Options));
    access.at = decode(lines_i.cbe_n, dual_q ? {lines_i.ad, low_address_q} : 64'(lines_i.ad), options);
    access.active = access.at.hit;
    access.planned = valid_i;
    if (valid_i) {access.plan, access.waits} = {control_i[$bits(plan_t)-1:0], waits_i};
    access.write = lines_i.cbe_n[0];
    access.io = lines_i.cbe_n[3:1] == 3'b001;
    access.lane = lines_i.ad[1:0];
    access.lockable = dual_q ? lock_at_address_q : lines_i.lock_n;
    access.locked_out = locked_q && !access.lockable && access.at.word < IoSpace;
    access.decode_clocks = access.plan.decode != '0 ? access.plan.decode : 3'(load(Speed));
    if (access.at.by_default && access.decode_clocks < 3'd4) access.decode_clocks = 3'd4;
    // Straight after another target's transaction, DEVSEL# needs a clock to turn around.
    if (access.decode_clocks == 3'd1 && !idle_q && !dual_q && !access_q.driving) access.decode_clocks = 3'd2;
    // A read needs a clock to turn AD around, and I/O one to look at the byte enables.
    access.wait_clocks = 6'(access.plan.initial_waits) +
        6'(access.decode_clocks == 3'd1 && (!access.write || access.io));
    return access;
  endfunction

  // Chooses TRDY#, STOP# and DEVSEL# for a data phase whose waits are over.
  function automatic access_t respond(access_t access, logic was_selected);
    logic [3:0] enables = ~lines_i.cbe_n;
    ending_e ending = access.phase == 16'(access.plan.end_at) ? access.plan.ending : Complete;
    if (ending == Complete && (access.at.single || access.at.word == access.at.last) && !lines_i.frame_n) begin
      ending = WithData;
    end
    if (access.io && access.phase == '0 && enables != '0 && pci_first_lane(enables) != access.lane) ending = Abort;
    if (tsuvm_memory_forbidden(MEMORY + 32'(access.at.word[31:30]), 32'(access.at.word[29:0]))) ending = Abort;
    if (access.locked_out) ending = WithoutData;
    if (ending != Abort) begin
      access.trdy = ending != WithoutData;
      access.stop = ending != Complete;
      if (access.trdy && !access.write) access.data = load(access.at.word);
    end else if (was_selected) begin
      {access.devsel, access.stop} = 2'b01;
    end
    return access;
  endfunction

  function automatic access_t advance(access_t access, logic first_clock);
    logic was_selected = access.devsel;
    logic completes = !lines_i.irdy_n && (access.trdy || access.stop);
    access.pop = 1'b0;
    if (!access.active) return '0;
    if (access.decode_clocks == 3'd7) return '{pop: access.planned, default: '0};
    if (access.decode_clocks != '0) begin
      if (!first_clock && !lines_i.devsel_n) return '0;
      access.decode_clocks--;
      if (access.decode_clocks != '0) return access;
      {access.devsel, access.driving, access.pop} = {2'b11, access.planned};
    end
    if (lines_i.frame_n && (completes || lines_i.irdy_n)) return '{driving: 1'b1, default: '0};
    access.ad_oe = !access.write && !first_clock;
    if (completes && access.trdy) begin
      access.trdy = 1'b0;
      access.at.word++;
      access.phase++;
      access.wait_clocks = 6'(access.waits[3:0]);
      access.waits = {access.waits[3:0], access.waits[31:4]};
    end
    if (access.trdy || access.stop) return access;
    if (access.wait_clocks == '0) return respond(access, was_selected);
    access.wait_clocks--;
    return access;
  endfunction

  assign starts = !lines_i.frame_n && !frame_q;
  assign moves = access_q.trdy && !lines_i.irdy_n;
  assign faulty = access_q.trdy && access_q.phase == 16'(access_q.plan.fault_at);
  assign ready_o = access_q.pop;

  always_ff @(posedge clk_i) begin
    automatic access_t access;
    automatic logic addressed = dual_q || (starts && lines_i.cbe_n != PciDualAddress);
    automatic logic message = special_q && !lines_i.irdy_n;
    automatic logic serr = (checks_q && mismatch && command_q[8] && command_q[6]) ||
        (moves && faulty && access_q.plan.fault == Serr);
    automatic logic [15:0] events;
    automatic logic [31:0] pokes;

    if (!rst_ni) begin
      for (logic [31:0] word = Config; word < Config + 32'd64; word++) store(word, load(word + AfterReset), '1);
      {access_q, dual_q, special_q, checks_q, locked_q, serr_q, irq_q, command_q} <= '0;
    end else begin
      if (moves && access_q.write) write_word(access_q.at.word, lines_i.ad, ~lines_i.cbe_n);
      if (message) store(Message, lines_i.ad, '1);
      if (addressed) access = advance(claim(), 1'b1);
      else if (access_q.active) access = advance(access_q, 1'b0);
      else access = '0;
      access_q <= access;

      events = {
        (checks_q && mismatch) || parity_error || link_i.parity_detected,
        serr,
        link_i.master_abort,
        link_i.target_abort,
        access.stop && !access.devsel,
        2'b00,
        link_i.data_parity,
        8'h00
      };
      if (events != '0) store(Command, load(Command) | {events, 16'h0}, '1);
      pokes = load(Pokes);
      pokes_q <= pokes;
      if (was_reset_q || pokes != pokes_q || (moves && access_q.at.word >= Config)) begin
        command_q <= 16'(load(Command));
        irq_q <= 4'(load(Interrupts));
        latency_timer_q <= 8'(load(Timer) >> 8);
      end

      serr_q <= serr;
      checks_q <= starts || dual_q || message;
      dual_q <= starts && lines_i.cbe_n == PciDualAddress;
      special_q <= starts ? lines_i.cbe_n == PciSpecialCycle && command_q[3] : special_q && !message;
      if (lines_i.frame_n && lines_i.lock_n) locked_q <= 1'b0;
      else if (moves && access_q.lockable && !lines_i.lock_n) locked_q <= 1'b1;
    end
    was_reset_q <= !rst_ni;
    frame_q <= !lines_i.frame_n;
    idle_q  <= lines_i.frame_n && lines_i.irdy_n;
    if (starts) {low_address_q, lock_at_address_q} <= {lines_i.ad, lines_i.lock_n};
  end

  always_comb begin
    drive_o = '0;
    if (rst_ni) begin
      // The last word stays inverted on AD until TRDY#, to catch an initiator that takes data early.
      {drive_o.ad, drive_o.ad_oe} = {access_q.trdy ? access_q.data : ~access_q.data, {32{access_q.ad_oe}}};
      {drive_o.devsel_n, drive_o.trdy_n, drive_o.stop_n} = ~{access_q.devsel, access_q.trdy, access_q.stop};
      {drive_o.devsel_oe, drive_o.trdy_oe, drive_o.stop_oe} = {3{access_q.driving}};
      {drive_o.par, drive_o.par_oe, drive_o.perr_n, drive_o.perr_oe} = {par, par_oe, perr_n, perr_oe};
      {drive_o.serr, drive_o.irq} = {serr_q, irq_q};
    end
    drive_o.link = {1'b1, command_q[2], command_q[6], latency_timer_q, 4'b0000};
  end

  pci_vip_parity u_parity (
      .clk_i,
      .rst_ni,
      .word_i({lines_i.cbe_n, lines_i.ad}),
      .par_i(lines_i.par),
      .driving_i(access_q.ad_oe),
      .corrupt_i(faulty && access_q.plan.fault == BadParity),
      .received_i(moves && access_q.write),
      .reject_i(faulty && access_q.plan.fault == Perr),
      .respond_i(command_q[6]),
      .mismatch_o(mismatch),
      .error_o(parity_error),
      .par_o(par),
      .par_oe_o(par_oe),
      .perr_no(perr_n),
      .perr_oe_o(perr_oe)
  );

  logic unused;
  assign unused = ^{control_i, lines_i, link_i, command_q};

endmodule
