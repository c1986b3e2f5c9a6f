import { laneMask } from 'tsuvm/wishbone';
import {
  AddressMap,
  arbitersOf,
  type CrossbarParameters,
  indices,
  NOWHERE,
  REGISTER_COUNT,
  registerOf,
  REGISTERS,
  type Target,
} from '../../../sequences/crossbar/parameters';
import { type Answer, NO_ANSWER, NO_REQUEST, type Request } from '../../../sequences/crossbar/pins';
import { Arbiter } from './arbiter';

/** Read data that the specification leaves open. */
export const ANY_DATA = -1;

const NO_TARGET_ERROR: Answer = { ...NO_ANSWER, err: 1 };
const REGISTERS_BUSY: Answer = { ...NO_ANSWER, datR: ANY_DATA };

/** The crossbar's inputs at one edge. */
export interface Inputs {
  readonly reset: boolean;
  readonly masters: readonly Request[];
  readonly slaves: readonly Answer[];
}

/** What the model knows of one master at an edge. */
export class MasterState {
  target: Target = NOWHERE;
  connected = false;
  /** The answer that it must get. */
  answer = NO_ANSWER;
  /** The crossbar itself has its strobe to answer: the registers have, or there is no target. */
  local = false;
  /** The target of such a strobe that the last edge sampled and left unanswered. */
  owed?: Target = undefined;
}

/** The crossbar of docs/crossbar.md, exact to the clock. For each edge, call `settle`, read the outputs, then call `clock`. */
export class CrossbarModel {
  readonly map: AddressMap;
  readonly registers = new Uint16Array(REGISTER_COUNT);
  readonly arbiters: readonly Arbiter[];
  readonly masters: readonly MasterState[];
  /** What each slave must see. */
  readonly toSlaves: Request[];
  private readonly arbiterOf: readonly (Arbiter | undefined)[];
  private readonly sharedBus?: Arbiter;

  constructor(parameters: CrossbarParameters) {
    const { MASTERS, SLAVES, SHARED_BUS } = parameters;
    this.map = new AddressMap(parameters);
    this.arbiters = arbitersOf(parameters).map((layout) => new Arbiter(layout, MASTERS, this.registers));
    this.masters = indices(MASTERS).map(() => new MasterState());
    this.toSlaves = indices(SLAVES).map(() => NO_REQUEST);
    this.arbiterOf = indices(NOWHERE + 1).map((target) =>
      this.arbiters.find(({ layout }) => layout.targets.includes(target)),
    );
    this.sharedBus = SHARED_BUS ? this.arbiters[0] : undefined;
  }

  settle(inputs: Inputs): void {
    for (const arbiter of this.arbiters) {
      arbiter.requests = 0;
      arbiter.kept = false;
    }
    this.toSlaves.fill(NO_REQUEST);
    for (let master = 0; master < this.masters.length; master++) this.route(master, inputs);
  }

  clock({ reset, masters }: Inputs): void {
    // The arbiters go first: a write counts only from the edge after its ACK.
    for (const arbiter of this.arbiters) arbiter.clock(reset);
    this.masters.forEach((state, master) => {
      const { local, answer, target } = state;
      state.owed = local && !reset && !answer.ack && !answer.err ? target : undefined;
      if (local && answer.ack && masters[master].we) this.write(masters[master]);
    });
    if (reset) this.registers.fill(0);
  }

  private route(master: number, inputs: Inputs): void {
    const request = inputs.masters[master];
    const state = this.masters[master];
    if (request.stb) state.target = this.map.targetOf(request.adr);
    const { target } = state;
    const strobing = request.cyc === 1 && request.stb === 1;
    const wanted = this.arbiterOf[target];
    if (wanted && strobing) wanted.requests |= 1 << master;
    const held = this.sharedBus ?? wanted;
    const owning = request.cyc === 1 && held?.owner === master;
    if (owning) held.kept = true;

    state.connected = owning && target !== NOWHERE;
    state.local = strobing && (target === NOWHERE || (target === REGISTERS && owning));
    state.answer = inputs.reset ? NO_ANSWER : this.answer(state, request, inputs);
    if (state.connected && target !== REGISTERS && !inputs.reset) this.toSlaves[target] = request;
  }

  private answer({ target, connected, local, owed }: MasterState, request: Request, inputs: Inputs): Answer {
    const due = local && owed === target;
    if (target === NOWHERE) return due ? NO_TARGET_ERROR : NO_ANSWER;
    if (!connected) return NO_ANSWER;
    if (target !== REGISTERS) return inputs.slaves[target];
    if (!due) return REGISTERS_BUSY;
    return { ...NO_ANSWER, ack: 1, datR: request.we ? ANY_DATA : this.registers[registerOf(request.adr)] };
  }

  private write({ adr, sel, datW }: Request): void {
    const register = registerOf(adr);
    const lanes = laneMask(sel);
    this.registers[register] = (this.registers[register] & ~lanes) | (datW & lanes);
  }
}
