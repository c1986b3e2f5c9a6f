// The simulator as a process: answers requests on a ZeroMQ socket for as long as its parent lives.
// Usage: simulator ENDPOINT SEED WAVES_PATH WAVES_FROM COVERAGE_PATH [+plusarg...]
#include <unistd.h>
#include <zmq.h>

#include <cerrno>
#include <cstdio>
#include <thread>

#include "kernel.h"

namespace {

constexpr int kLifeline = 3;
constexpr int64_t kRequestLimit = 256 << 20;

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

template <typename Call>
void retry_interrupted(const char* what, Call call) {
  while (call() < 0) {
    if (errno != EINTR) throw std::runtime_error(std::string(what) + ": " + zmq_strerror(errno));
  }
}

[[noreturn]] void serve(const char* endpoint, tsuvm::Kernel& kernel) {
  void* socket = zmq_socket(zmq_ctx_new(), ZMQ_PAIR);
  zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &kRequestLimit, sizeof kRequestLimit);
  retry_interrupted("cannot connect", [&] { return zmq_connect(socket, endpoint); });
  zmq_msg_t request;
  zmq_msg_init(&request);
  for (;;) {
    retry_interrupted("cannot receive", [&] { return zmq_msg_recv(&request, socket, 0); });
    const tsuvm::Words& reply = kernel.handle(zmq_msg_data(&request), zmq_msg_size(&request));
    retry_interrupted("cannot send", [&] { return zmq_send(socket, reply.data(), reply.size() * 4, 0); });
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 6) {
    std::fprintf(stderr, "%s is started by tsuvm, not by hand\n", argv[0]);
    return 2;
  }
  std::thread(exit_with_parent, argv[1]).detach();
  try {
    tsuvm::Kernel kernel(tsuvm::Options::parse({argv + 2, argv + argc}), tsuvm::make_model);
    serve(argv[1], kernel);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    _exit(1);
  }
}
