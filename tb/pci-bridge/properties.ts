import { type Component, propertyChecker, type Signal } from 'tsuvm';
import type { WishboneBus } from 'tsuvm/wishbone';
import type { BridgeParameters } from '../../sequences/pci-bridge/parameters';
import { CTI_INCREMENTING } from './model/context';
import type { BridgePins } from './model/register-predictor';
import type { Pins } from './pin-monitor';

interface Subject {
  readonly parameters: BridgeParameters;
  readonly pciClock: Signal;
  readonly pciPeriod: number;
  readonly masterPort: WishboneBus;
  readonly cab: Signal;
  readonly wishboneInterrupt: Signal;
  readonly pins: Pins;
}

/** The clock-by-clock promises of docs/pci-bridge.md, which the untimed scoreboard cannot see. */
export function addProperties(parent: Component<unknown>, subject: Subject): void {
  addMasterPortProperties(parent, subject);
  addResetProperties(parent, subject);
}

function addMasterPortProperties(parent: Component<unknown>, { masterPort, cab }: Subject): void {
  const { clock, cyc, stb, cti, ack, rty, err } = masterPort;
  if (!cti || !rty || !err) throw new TypeError(`the bus of ${cyc.name} lacks CTI, RTY or ERR`);
  const reset = 'mask' in masterPort.reset ? masterPort.reset : masterPort.reset.is(1);
  const master = propertyChecker(parent, 'masterPort', {
    clock,
    signals: { reset: reset.signal as Signal, cyc, stb, cti, cab, ack, rty, err },
    disable: (now) => (now.reset === reset.value) !== reset.negated,
  });
  master
    .assertProperty('cycleEnds')
    .when(({ ack, rty, err, cti }) => rty || err || (ack && cti !== CTI_INCREMENTING))
    .next(master.low('cyc'));
  master
    .assertProperty('burstHasNoGaps')
    .when(({ ack, cti }) => ack && cti === CTI_INCREMENTING)
    .next(({ stb, cab }) => stb && cab);
  master
    .assertProperty('cabMarksBursts')
    .when(master.rose('cyc'))
    .holds(({ cab, cti }) => cab === +(cti === CTI_INCREMENTING));
}

function addResetProperties(parent: Component<unknown>, subject: Subject): void {
  const { parameters, pciClock, pciPeriod, pins, wishboneInterrupt } = subject;
  const asserted = (now: Record<string, number>, pin: keyof BridgePins): boolean => now[pin] === pins[pin][1];
  // Only the clocks in and around a reset matter here, and those with a pin that this build must not use.
  const resets = propertyChecker(parent, 'resets', {
    clock: pciClock,
    when: [pins.reset[0].is(pins.reset[1]), ...(parameters.HOST ? [] : [wishboneInterrupt])],
    signals: {
      reset: pins.reset[0],
      oppositeReset: pins.oppositeReset[0],
      led: pins.led[0],
      enumerate: pins.enumerate[0],
      wishboneInterrupt,
    },
    // Flip-flops start at random, and a reset that is there from the start has no edge: it needs a clock.
    disable: () => parent.sim.now <= 2 * pciPeriod,
  });
  resets
    .assertProperty('bothBusesReset')
    .holds((now) => asserted(now, 'reset') && asserted(now, 'oppositeReset'));
  resets.assertProperty('ledLit').holds((now) => +asserted(now, 'led') === parameters.HOT_SWAP);
  resets
    .assertProperty('nothingSignalled')
    .holds((now) => !now.wishboneInterrupt && !asserted(now, 'enumerate'));
}
