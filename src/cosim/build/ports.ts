// The signal table, as the kernel gets it.
import { SimulatorError } from '../errors';
import type { Boundary } from './boundary';

/** Verilator writes what C++ cannot name as `__0` and two hex digits, and keywords after `__SYM__`. */
function verilogName(member: string): string {
  return member
    .replace(/^__SYM__/, '')
    .replace(/__0([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** The C++ that gives the kernel a design, whose Verilated class `header` declares. */
export function signalTableSource({ ports, pins, variables }: Boundary, header: string): string {
  const declared = [...header.matchAll(/^\s*VL_(?:IN|OUT)(?:8|16|64|W)?\(&(\w+),(\d+),(\d+)/gm)];
  const members = new Map(
    declared.map(([, member, high, low]) => [
      verilogName(member),
      { member, bits: Number(high) - Number(low) + 1 },
    ]),
  );
  const signalRows = ports.map(({ name, width, direction }, id) => {
    const { member, bits } = members.get(pins[id]) ?? {};
    if (bits !== width)
      throw new SimulatorError(
        `this release of Verilator cannot connect the port ${name}; make its type packed`,
      );
    return `{&top().${member}, ${width}, ${direction === 'input'}},`;
  });
  const variableRows = variables.map(
    ({ scope, name, width, count, writable }) =>
      `{find(${JSON.stringify(scope)}, ${JSON.stringify(name)}), ${width}, ${count}, ${writable}},`,
  );
  return `#include "Vtop.h"
#include "verilated_design.h"

namespace tsuvm {

struct Design final : VerilatedDesign<Vtop> {
  using VerilatedDesign::VerilatedDesign;
  std::vector<Signal> signals() override {
    return {
        ${signalRows.join('\n        ')}
    };
  }
  std::vector<Variable> variables() override {
    return {
        ${variableRows.join('\n        ')}
    };
  }
};

std::unique_ptr<Model> make_model(const Options& options) { return std::make_unique<Design>(options); }

}  // namespace tsuvm
`;
}
