import { Component } from 'tsuvm';
import { laneMask, type WishboneBeat } from 'tsuvm/wishbone';
import { contests, grants, holds, turns } from '../../coverage/crossbar/arbitration';
import { type Activity, registerAccesses, resets, updates } from '../../coverage/crossbar/events';
import { beats, connections, moves, routes } from '../../coverage/crossbar/routing';
import {
  type CrossbarParameters,
  indices,
  NOWHERE,
  registerOf,
  REGISTERS,
  type Target,
} from '../../sequences/crossbar/parameters';
import { type Arbiter, NOBODY } from './model/arbiter';
import type { CrossbarModel, Inputs, MasterState } from './model/crossbar';

interface CollectorConfig {
  readonly build: string;
  readonly parameters: CrossbarParameters;
  readonly model: CrossbarModel;
}

/** Samples the covergroups from the model, once the scoreboard has found that the design agrees with it. */
export class CoverageCollector extends Component<CollectorConfig> {
  private readonly model = this.config.model;
  private readonly masters = indices(this.config.parameters.MASTERS);

  private readonly routes = this.cover(routes(this.config.build, this.config.parameters));
  private readonly connections = this.cover(connections(this.config.build, this.config.parameters));
  private readonly grants = this.cover(grants(this.config.build, this.config.parameters));
  private readonly turns =
    this.masters.length > 1 ? this.cover(turns(this.config.build, this.config.parameters)) : undefined;
  private readonly beats = this.cover(beats);
  private readonly moves = this.cover(moves);
  private readonly contests = this.cover(contests);
  private readonly holds = this.cover(holds);
  private readonly registerAccesses = this.cover(registerAccesses);
  private readonly updates = this.cover(updates);
  private readonly resets = this.cover(resets);

  private readonly shared = this.config.parameters.SHARED_BUS !== 0;
  /** For each master: the target of its bus cycle so far, and whether the last edge gave it ERR or RTY. */
  private readonly history = this.masters.map(() => ({
    target: undefined as Target | undefined,
    refusal: undefined as 'err' | 'rty' | undefined,
  }));
  /** The priority register that a write changes at this edge, and at the last. */
  private changing?: number;
  private changed?: number;

  sampleBeat(master: number, beat: WishboneBeat): void {
    const target = this.model.map.targetOf(beat.address);
    this.beats.sample(beat);
    this.routes.sample({ master, target, beat });
    if (target === REGISTERS && beat.termination === 'ack') this.registerAccesses.sample(beat);
  }

  /** Between the model's `settle` and its `clock`. */
  sampleEdge(inputs: Inputs): void {
    this.changed = this.changing;
    this.changing = undefined;
    let connected = 0;
    for (const master of this.masters) {
      if (this.model.masters[master].connected) connected++;
      this.sampleMaster(master, inputs);
    }
    if (inputs.reset) return;
    this.connections.sample(connected);
    for (const arbiter of this.model.arbiters) {
      if (arbiter.requests === 0) continue;
      if (arbiter.kept) this.sampleHold(arbiter, inputs);
      else this.sampleGrant(arbiter);
    }
    this.model.masters.forEach(({ answer }, master) => {
      this.history[master].refusal = answer.err ? 'err' : answer.rty ? 'rty' : undefined;
    });
  }

  private sampleMaster(master: number, { reset, masters }: Inputs): void {
    const { cyc, stb, we, adr, sel, datW } = masters[master];
    const state = this.model.masters[master];
    const history = this.history[master];
    if (reset && cyc) this.resets.sample({ shared: this.shared, activity: activityOf(state, stb, we) });
    if (reset || !cyc) {
      history.target = undefined;
    } else if (stb) {
      const { target: from } = history;
      if (from !== undefined && from !== state.target)
        this.moves.sample({ shared: this.shared, from, to: state.target });
      history.target = state.target;
    }
    const writing = state.target === REGISTERS && state.answer.ack && we;
    if (writing && (this.model.registers[registerOf(adr)] ^ datW) & laneMask(sel & 3))
      this.changing = registerOf(adr);
  }

  private sampleHold(arbiter: Arbiter, inputs: Inputs): void {
    const { owner } = arbiter;
    const rivals = this.rivalsOf(owner, arbiter);
    if (rivals.length === 0) return;
    this.holds.sample({
      shared: this.shared,
      owner: this.history[owner].refusal ?? (inputs.masters[owner].stb ? 'strobing' : 'pausing'),
      outranked: rivals.some((rival) => arbiter.level(rival) > arbiter.level(owner)),
    });
  }

  private sampleGrant(arbiter: Arbiter): void {
    const { next: winner, layout, lastOwner } = arbiter;
    const losers = this.rivalsOf(winner, arbiter);
    const tied = losers.some((loser) => arbiter.level(loser) === arbiter.level(winner));
    this.grants.sample({
      arbiter: layout.name,
      winner,
      contenders: losers.length + 1,
      decidedBy: tied ? 'turn' : losers.length > 0 ? 'priority' : 'alone',
      handedOver: arbiter.owner !== NOBODY,
    });
    if (tied) this.turns?.sample({ lastOwner, winner });
    for (const loser of losers) {
      const priorities = { winner: arbiter.priority(winner), loser: arbiter.priority(loser) };
      this.contests.sample({ select: layout.select, ...priorities });
    }
    if (losers.length === 0 || layout.select === 0) return;
    if (layout.register === this.changing) this.updates.sample('at the write');
    if (layout.register === this.changed) this.updates.sample('just after');
  }

  private rivalsOf(master: number, { requests }: Arbiter): number[] {
    return this.masters.filter((other) => other !== master && (requests >> other) & 1);
  }
}

function activityOf({ target, connected, owed }: MasterState, stb: number, we: number): Activity {
  if (!stb) return connected ? 'pausing' : 'idle';
  if (owed === target) return target === NOWHERE ? 'error due' : we ? 'write due' : 'read due';
  return connected ? 'transferring' : 'waiting';
}
