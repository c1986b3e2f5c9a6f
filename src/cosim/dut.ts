import { FourStatePort } from './four-state-port';
import type { Session } from './session';
import { Port, type PortInfo } from './signal';
import { wordCount } from './values';

declare global {
  /** The ports of each top module, by its name. `tsuvm types` declares them under build/types. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface TsuvmDesigns {}
}

/** The ports of a top module. */
export type Dut<Top extends keyof TsuvmDesigns> = TsuvmDesigns[Top];

/** The object through which a test reaches the design. Asking it for a port that is not there throws. */
export function createDut(session: Session, top: string, ports: readonly PortInfo[]): object {
  // Only names that no port has reach the prototype, so real ports stay as fast as any property.
  const missing = new Proxy(
    {},
    {
      get(_, name) {
        if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
        throw new TypeError(
          `${top} has no port ${name}; it has ${ports.map((port) => port.name).join(', ')}`,
        );
      },
    },
  );
  const dut = Object.create(missing) as object;
  let offset = 0;
  ports.forEach((info, id) => {
    const port = new (session.fourState ? FourStatePort : Port)(session, info, id, offset);
    session.signalNames.push(info.name);
    offset += wordCount(info.width);
    Object.defineProperty(dut, info.name, { value: port, enumerable: true });
  });
  return Object.freeze(dut);
}
