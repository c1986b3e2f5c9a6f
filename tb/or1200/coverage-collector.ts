import { type AnalysisPort, Component } from 'tsuvm';
import { type CheckedRow, INFO, type Or1kLockStep } from 'tsuvm/or1k';
import { exceptions } from '../../coverage/or1200/exceptions';
import { hazards, HazardTracker } from '../../coverage/or1200/hazards';
import { Observed } from '../../coverage/or1200/instruction-facts';
import { delaySlots, instructions, operands } from '../../coverage/or1200/instructions';
import {
  accesses,
  type CacheEvent,
  dataCache,
  dataTlb,
  fetches,
  instructionTlb,
} from '../../coverage/or1200/memory';
import { debugStops, specialRegisters } from '../../coverage/or1200/system';

const { DELAY_SLOT } = INFO;

/** Samples each row that matched the model, into those covergroups that it can hit. */
export class CoverageCollector extends Component<{
  lockStep: Or1kLockStep;
  cacheEvents: AnalysisPort<Readonly<CacheEvent>>;
}> {
  private readonly observed = new Observed(this.config.lockStep);
  private readonly instructions = this.cover(instructions);
  private readonly operands = this.cover(operands);
  private readonly delaySlots = this.cover(delaySlots);
  private readonly hazards = new HazardTracker(this.cover(hazards));
  private readonly exceptions = this.cover(exceptions);
  private readonly accesses = this.cover(accesses);
  private readonly fetches = this.cover(fetches);
  private readonly dataCache = this.cover(dataCache);
  private readonly dataTlb = this.cover(dataTlb);
  private readonly instructionTlb = this.cover(instructionTlb);
  private readonly specialRegisters = this.cover(specialRegisters);
  private readonly debugStops = this.cover(debugStops);

  override connect(): void {
    this.config.lockStep.checked.connect((checked) => this.sample(checked));
    this.config.cacheEvents.connect((event) => this.dataCache.sample(event));
  }

  private sample(checked: CheckedRow): void {
    const { observed } = this;
    observed.take(checked);
    const { unit } = observed.facts;
    this.hazards.sample(observed);
    if (observed.entersLine) {
      this.fetches.sample(observed);
      this.instructionTlb.sample(observed);
    }
    if (unit === 'load' || unit === 'store') this.dataTlb.sample(observed);
    if (observed.state.drr !== 0) this.debugStops.sample(observed);
    if (observed.exception !== 0) return this.exceptions.sample(observed);
    this.instructions.sample(observed);
    if ((checked.step.info & DELAY_SLOT) !== 0) this.delaySlots.sample(observed);
    if (observed.facts.computes) this.operands.sample(observed);
    else if (unit === 'load' || unit === 'store') this.accesses.sample(observed);
    else if (unit === 'spr') this.specialRegisters.sample(observed);
  }
}
