// The simulator as a Node-API addon: the same kernel, called instead of messaged. One runs at a time.
#include <node_api.h>

#include "kernel.h"

namespace {

std::unique_ptr<tsuvm::Kernel> kernel;
const tsuvm::Reply* reply = nullptr;

// Arrays that the caller keeps alive. Looking one up on every call would cost as much as the simulation.
struct Slot {
  void* data;
  size_t words;
} slots[3];
constexpr uint32_t kRequestSlot = 2;

void check(napi_status status) {
  if (status != napi_ok) throw std::invalid_argument("the addon was called with a wrong argument");
}

std::string to_text(napi_env env, napi_value value) {
  size_t length;
  check(napi_get_value_string_utf8(env, value, nullptr, 0, &length));
  std::string text(length, '\0');
  check(napi_get_value_string_utf8(env, value, text.data(), length + 1, nullptr));
  return text;
}

uint32_t to_number(napi_env env, napi_value value, size_t most) {
  uint32_t number;
  check(napi_get_value_uint32(env, value, &number));
  check(number <= most ? napi_ok : napi_invalid_arg);
  return number;
}

// start(arguments): the arguments of Options::parse.
uint32_t start(napi_env env, const napi_value* args) {
  if (kernel) throw std::logic_error("this design is being simulated in this process already");
  uint32_t count;
  check(napi_get_array_length(env, args[0], &count));
  std::vector<std::string> arguments;
  for (uint32_t index = 0; index < count; ++index) {
    napi_value element;
    check(napi_get_element(env, args[0], index, &element));
    arguments.push_back(to_text(env, element));
  }
  kernel = std::make_unique<tsuvm::Kernel>(tsuvm::Options::parse(arguments), tsuvm::make_model);
  return 0;
}

// share(slot, words): slots 0 and 1 take replies, and slot 2 holds requests.
uint32_t share(napi_env env, const napi_value* args) {
  napi_typedarray_type type;
  Slot slot;
  check(napi_get_typedarray_info(env, args[1], &type, &slot.words, &slot.data, nullptr, nullptr));
  check(type == napi_uint32_array ? napi_ok : napi_invalid_arg);
  slots[to_number(env, args[0], kRequestSlot)] = slot;
  return 0;
}

// fetch(slot): copies the last reply if it fits, and gives its length in words.
uint32_t fetch(napi_env env, const napi_value* args) {
  if (!reply) throw std::logic_error("there is no reply");
  const Slot& slot = slots[to_number(env, args[0], kRequestSlot - 1)];
  if (reply->size() <= slot.words) std::memcpy(slot.data, reply->data(), reply->size() * 4);
  return static_cast<uint32_t>(reply->size());
}

// exchange(slot, length): handles a request, then as fetch.
uint32_t exchange(napi_env env, const napi_value* args) {
  if (!kernel) throw std::logic_error("the simulator has stopped");
  const Slot& request = slots[kRequestSlot];
  reply = &kernel->handle(static_cast<const uint32_t*>(request.data),
                          size_t{to_number(env, args[1], request.words)} * 4);
  return fetch(env, args);
}

uint32_t stop(napi_env, const napi_value*) {
  reply = nullptr;
  std::fill(std::begin(slots), std::end(slots), Slot{});
  kernel.reset();
  return 0;
}

template <uint32_t (*function)(napi_env, const napi_value*)>
napi_value call(napi_env env, napi_callback_info info) {
  napi_value args[2], result = nullptr;
  size_t count = 2;
  try {
    check(napi_get_cb_info(env, info, &count, args, nullptr, nullptr));
    check(napi_create_uint32(env, function(env, args), &result));
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, error.what());
  }
  return result;
}

}  // namespace

NAPI_MODULE_INIT() {
  const std::pair<const char*, napi_callback> functions[] = {{"start", call<start>},
                                                             {"share", call<share>},
                                                             {"exchange", call<exchange>},
                                                             {"fetch", call<fetch>},
                                                             {"stop", call<stop>}};
  for (const auto& [name, callback] : functions) {
    napi_value function;
    napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
    napi_set_named_property(env, exports, name, function);
  }
  return exports;
}
