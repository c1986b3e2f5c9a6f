// The near end of a channel: decides whether an access can be taken now, posts writes, and holds
// the one delayed request. That request goes through the write FIFO, so it cannot pass a write.
module pci_bridge_requester
  import pci_bridge_pkg::*;
#(
    parameter int WRITE_ADDR_LENGTH = 6,
    parameter int READ_ADDR_LENGTH = 6,
    parameter int DISCARD_CLOCKS = 32768
) (
    input logic       clk_i,
    input logic       rst_ni,
    input logic [7:0] line_words_i,

    // An access is start_i; then, if it was accepted, beats, and end_i with or after the last.
    input  logic            start_i,
    input  request_t        request_i,
    input  logic     [ 3:0] byte_enables_i,
    input  logic     [31:0] data_i,
    output logic            accept_o,
    input  logic            beat_i,
    output logic            more_o,          // another beat may follow this one
    input  logic            end_i,

    input  logic opposite_completion_i,
    output logic drained_o,              // every accepted write has finished on the far bus
    output logic write_waiting_o,        // a write that the opposite completion kept out is due back

    output logic                           push_o,
    output entry_t                         entry_o,
    output logic                           commit_o,
    input  logic   [WRITE_ADDR_LENGTH-1:0] level_i,

    input  logic completion_valid_i,
    input  logic completion_last_i,
    output logic completion_pop_o
);
  localparam int Capacity = 2 ** WRITE_ADDR_LENGTH - 1;
  // Opening a burst into a nearly full FIFO would cut the stream into ever shorter bursts.
  localparam int BurstRoom = 2 ** (WRITE_ADDR_LENGTH - 2);
  localparam int RequestEntries = 2;
  localparam words_t ReadCapacity = words_t'(2 ** READ_ADDR_LENGTH - 1);

  typedef logic [$clog2(DISCARD_CLOCKS+1)-1:0] age_t;

  typedef enum logic [2:0] {
    Reset,
    Free,
    Queue,  // the request's second entry is being pushed
    Held,
    Serve
  } state_e;

  state_e state_q, state_d;
  logic posting_q;  // a write packet is open
  logic flushing_q;  // the read FIFO holds what is left of an old completion
  logic fetched_q;  // the held request has left the write FIFO
  age_t age_q;
  logic [7:0] patience_q;  // clocks for which that write is still expected
  logic [31:0] key_address_q, operand_q;
  logic [3:0] key_command_q, byte_enables_q;
  logic prefetch_q;

  int room;
  words_t wanted, page_left, fitting, length;
  logic posted, ready, fetched, waiting, may_post, repeated, post, latch, retire;

  assign room = Capacity - int'(level_i);
  assign posted = is_posted(request_i.command);
  assign ready = state_q == Held && completion_valid_i && !flushing_q;
  // Writes go on after the fetch. If they waited for the completion's release, two bridges could deadlock.
  assign fetched = state_q == Held && (ready || fetched_q || level_i == '0);
  assign waiting = state_q == Held && !fetched;

  assign may_post = (state_q == Free || fetched) && !opposite_completion_i &&
      room >= (request_i.burst ? BurstRoom : 2);
  assign repeated = request_i.key_address == key_address_q &&
      request_i.key_command == key_command_q && byte_enables_i == byte_enables_q &&
      (!request_i.command[0] || data_i == operand_q);

  assign accept_o = posted ? may_post : ready && repeated;
  assign more_o = posting_q ? room >= 2 : !completion_last_i;
  assign post = start_i && posted && may_post;
  assign latch = start_i && !posted && state_q == Free && room >= RequestEntries;

  // A waiting request is the newest packet. It must not count, or two that wait would deadlock.
  assign drained_o = int'(level_i) <= (waiting ? RequestEntries : 0);

  assign write_waiting_o = patience_q != '0;

  assign wanted = request_i.fetch == FetchAll ? ReadCapacity :
      request_i.fetch == FetchLine ? words_t'(line_words_i) : words_t'(1);
  assign fitting = wanted < ReadCapacity ? wanted : ReadCapacity;
  assign page_left = words_t'(1024) - words_t'(request_i.address[11:2]);
  assign length = fitting < page_left ? fitting : page_left;

  assign push_o = post || latch || state_q == Queue || (posting_q && beat_i);
  assign commit_o = state_q == Queue || (posting_q && end_i);
  assign entry_o = state_q == Queue ? {byte_enables_q | {4{prefetch_q}}, operand_q} :
      posting_q ? {byte_enables_i, data_i} : {request_i.command, request_i.address};

  // The last word is always left for the flush, which ends on it.
  assign completion_pop_o = flushing_q || (state_q == Serve && beat_i && !completion_last_i);
  assign retire = state_q inside {Held, Serve} && state_d == Free;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Reset: state_d = Free;
      Free: if (latch) state_d = Queue;
      Queue: state_d = Held;
      Held: begin
        if (start_i && !posted && accept_o) state_d = Serve;
        else if (age_q == age_t'(DISCARD_CLOCKS)) state_d = Free;
      end
      default: if (end_i) state_d = Free;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Reset;
      posting_q <= 1'b0;
      flushing_q <= 1'b0;
      age_q <= '0;
      patience_q <= '0;
    end else begin
      state_q <= state_d;
      posting_q <= post || (posting_q && !end_i);
      flushing_q <= retire || (flushing_q && !completion_last_i);
      age_q <= ready ? age_q + 1'b1 : '0;
      if (start_i && posted) patience_q <= opposite_completion_i ? '1 : '0;
      else if (write_waiting_o && !opposite_completion_i) patience_q <= patience_q - 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    fetched_q <= fetched;
    if (latch) begin
      key_address_q <= request_i.key_address;
      key_command_q <= request_i.key_command;
      byte_enables_q <= byte_enables_i;
      prefetch_q <= request_i.fetch != FetchWord;
      operand_q <= request_i.command[0] ? data_i : 32'(length);
    end
  end
endmodule
