// The simulator as a process: answers requests on a ZeroMQ socket for as long as its parent lives.
// Usage: simulator ENDPOINT SEED WAVES_PATH WAVES_FROM COVERAGE_PATH [+plusarg...]
#include <unistd.h>
#include <zmq.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <thread>

#include "kernel.h"

namespace {

using Clock = std::chrono::steady_clock;

constexpr int kLifeline = 3;
constexpr int64_t kRequestLimit = 256 << 20;
// A request that took less than this is likely followed by another at once.
constexpr std::chrono::microseconds kBriefRequest{50};
constexpr std::chrono::microseconds kLongestPoll{500};

// The parent holds the other end of the lifeline, so it closes however the parent dies. A thread watches
// it because the design may be in an endless loop.
void exit_with_parent(const std::string& endpoint) {
  char byte;
  while (read(kLifeline, &byte, 1) < 0 && errno == EINTR) {
  }
  const std::string scheme = "ipc://";
  if (endpoint.rfind(scheme, 0) == 0) {
    const std::string path = endpoint.substr(scheme.size());
    unlink(path.c_str());
    rmdir(path.substr(0, path.rfind('/')).c_str());
  }
  _exit(0);
}

void say(const char* text, size_t length) { (void)!write(STDERR_FILENO, text, length); }

// The reply under way dies with the process, and with it the time and the last of what the design printed.
void report_crash(int signal) {
  const tsuvm::Kernel& kernel = tsuvm::Kernel::current();
  char line[120];
  if (tsuvm::write_has_failed())
    say(line, std::snprintf(line, sizeof line, "cannot write a file: %.80s\n", std::strerror(errno)));
  say(line, std::snprintf(line, sizeof line, "the simulator crashed at %llups\n",
                          static_cast<unsigned long long>(kernel.time())));
  if (!kernel.last_text().empty()) {
    constexpr char kHeading[] = "the design last printed: ";
    say(kHeading, sizeof kHeading - 1);
    say(kernel.last_text().data(), std::min<size_t>(kernel.last_text().size(), 500));
  }
  std::raise(signal);
}

void report_crashes() {
  static char stack[1 << 16];  // The crash may be an overflow of the ordinary one.
  const stack_t alternative{stack, 0, sizeof stack};
  sigaltstack(&alternative, nullptr);
  struct sigaction action = {};
  action.sa_handler = report_crash;
  action.sa_flags = SA_ONSTACK | SA_RESETHAND;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) sigaction(signal, &action, nullptr);
}

template <typename Call>
void retry_interrupted(const char* what, Call call) {
  while (call() < 0) {
    if (errno != EINTR) throw std::runtime_error(std::string(what) + ": " + zmq_strerror(errno));
  }
}

// Waking a processor that has gone idle can take longer than the testbench needs to answer, above all in a
// virtual machine. So until the deadline this polls, and gives way to any thread that has work.
void receive(void* socket, zmq_msg_t& request, Clock::time_point deadline) {
  for (; Clock::now() < deadline; std::this_thread::yield()) {
    if (zmq_msg_recv(&request, socket, ZMQ_DONTWAIT) >= 0) return;
  }
  retry_interrupted("cannot receive", [&] { return zmq_msg_recv(&request, socket, 0); });
}

[[noreturn]] void serve(const char* endpoint, tsuvm::Kernel& kernel) {
  void* socket = zmq_socket(zmq_ctx_new(), ZMQ_PAIR);
  zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &kRequestLimit, sizeof kRequestLimit);
  retry_interrupted("cannot connect", [&] { return zmq_connect(socket, endpoint); });
  zmq_msg_t request;
  zmq_msg_init(&request);
  tsuvm::Words words;
  Clock::time_point poll_until;
  for (;;) {
    receive(socket, request, poll_until);
    const Clock::time_point received = Clock::now();
    size_t bytes = zmq_msg_size(&request);
    words.resize(bytes / 4 + 1);
    std::memcpy(words.data(), zmq_msg_data(&request), bytes);  // The message may not be aligned.
    if (bytes == 4 && words[0] == tsuvm::kRunOn) {
      if (!kernel.paused()) continue;
      words = {tsuvm::kProtocol, static_cast<uint32_t>(tsuvm::Op::kRun)};
      bytes = 8;
    }
    const tsuvm::Reply& reply = kernel.handle(words.data(), bytes);
    poll_until = Clock::now() - received < kBriefRequest ? received + kLongestPoll : received;
    // Not copied: by the request after the next, all of it has arrived.
    retry_interrupted("cannot send",
                      [&] { return zmq_send_const(socket, reply.data(), reply.size() * 4, 0); });
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 6) {
    std::fprintf(stderr, "%s is started by tsuvm, not by hand\n", argv[0]);
    return 2;
  }
  std::thread(exit_with_parent, argv[1]).detach();
  std::setvbuf(stdout, nullptr, _IOLBF, 0);  // For the user's C code: this process ends by being killed.
  std::signal(SIGXFSZ, SIG_IGN);             // A file that is too large is then an error, as a full disk is.
  try {
    tsuvm::Kernel kernel(tsuvm::Options::parse({argv + 2, argv + argc}), tsuvm::make_model);
    report_crashes();
    serve(argv[1], kernel);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    _exit(1);
  }
}
